cttk_library(cttk_export
  SOURCES sample_csv.cpp sampler.cpp
  LINK cttk_store cttk_formula)
