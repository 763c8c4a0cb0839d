cttk_library(cttk_formula UNITY
  SOURCES formula.cpp nearest_name.cpp operations.cpp program.cpp spelling.cpp
  LINK fmt::fmt muparser::muparser)
cttk_wide_vectors(cttk_formula)
