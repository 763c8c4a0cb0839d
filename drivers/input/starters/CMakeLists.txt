cttk_library(cttk_starters COLD UNITY
  SOURCES binary.cpp circular_orbit.cpp orbital_energy.cpp starters.cpp vacuum_holes.cpp
  LINK cttk_input)
