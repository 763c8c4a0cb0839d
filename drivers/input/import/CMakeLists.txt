cttk_library(cttk_import COLD UNITY SOURCES chombo_parameters.cpp grtresna.cpp other_keys.cpp LINK cttk_input)
