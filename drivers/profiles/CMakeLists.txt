cttk_library(cttk_profiles
  SOURCES formula_profile.cpp radial_function.cpp random_field.cpp separable_sum.cpp
  LINK cttk_formula)
