cttk_library(cttk_diagnostics COLD UNITY
  SOURCES adm.cpp adm_flat.cpp constraints.cpp departure.cpp rest_mass.cpp richardson.cpp
  LINK cttk_systems)
