# Stars that are known already, moving and side by side. The solution's reader needs no more than this.
cttk_library(cttk_stars UNITY
  SOURCES boosted_star.cpp equation_of_state.cpp radial_table.cpp superposition.cpp)
# Only a function that no other library can replace is inlined.
set_target_properties(cttk_stars PROPERTIES CXX_VISIBILITY_PRESET hidden)

# Finding them.
cttk_library(cttk_star_families
  SOURCES
    equilibrium/boson_equations.cpp equilibrium/boson_shooting.cpp equilibrium/boson_stars.cpp
    equilibrium/family.cpp equilibrium/field_potential.cpp equilibrium/fluid_stars.cpp
    equilibrium/isotropic.cpp equilibrium/ode.cpp equilibrium/tabulated_fluid.cpp
  LINK cttk_stars fmt::fmt LAPACK::LAPACK)
target_link_libraries(cttk_star_families PRIVATE Boost::headers)
set_target_properties(cttk_star_families PROPERTIES UNITY_BUILD ON)
set_source_files_properties(equilibrium/ode.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
cttk_optimise(cttk_star_families -O2)
