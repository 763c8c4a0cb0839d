cttk_library(cttk_store
  SOURCES atomic_file.cpp derived_fields.cpp folding.cpp interpolator.cpp level_reader.cpp locator.cpp
          parallel_hdf5.cpp solution_file.cpp solution_header.cpp solution_layout.cpp solution_writer.cpp
          stored_stars.cpp xdmf.cpp
  LINK cttk_hdf5 cttk_parallel cttk_stars fmt::fmt)
