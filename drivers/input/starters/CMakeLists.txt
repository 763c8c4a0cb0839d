cttk_library(cttk_starters COLD UNITY SOURCES vacuum_holes.cpp LINK cttk_input)
