cttk_library(cttk_import COLD UNITY
  SOURCES
    import.cpp
    cactus/cactus_parameters.cpp cactus/expression.cpp cactus/operations.cpp cactus/statements.cpp
    cactus/two_punctures.cpp
    chombo/box.cpp chombo/chombo_parameters.cpp chombo/dialect.cpp chombo/fields.cpp chombo/grtresna.cpp
    chombo/holes.cpp chombo/other_keys.cpp
  LINK cttk_input cttk_starters)
