cttk_library(cttk_systems COLD UNITY
  SOURCES ctt.cpp cttk.cpp hybrid.cpp iteration.cpp real_curvature.cpp state.cpp system.cpp
  LINK cttk_free_data)
