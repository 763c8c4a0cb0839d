cttk_library(cttk_profiles UNITY
  SOURCES
    array_attributes.cpp array_profile.cpp checkpoint_profile.cpp flattened_profile.cpp formula_of_position.cpp formula_profile.cpp
    lattice.cpp packed_values.cpp radial_function.cpp random_field.cpp repeated_plane.cpp
    separable_sum.cpp served_profile.cpp
  LINK cttk_formula cttk_hdf5)
cttk_wide_vectors(cttk_profiles)
