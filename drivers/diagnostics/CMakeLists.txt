cttk_library(cttk_diagnostics COLD UNITY
  SOURCES adm.cpp adm_flat.cpp constraints.cpp departure.cpp richardson.cpp
  LINK cttk_systems)
