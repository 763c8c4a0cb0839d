cttk_library(cttk_export
  SOURCES grchombo.cpp grchombo_columns.cpp grchombo_layout.cpp grchombo_mesh.cpp grchombo_parameters.cpp
          grchombo_variables.cpp plot_launcher.cpp sample_csv.cpp sampler.cpp star_columns.cpp uniform.cpp
  LINK cttk_store cttk_formula)

file(RELATIVE_PATH python_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/cttk/python)
set_source_files_properties(plot_launcher.cpp PROPERTIES COMPILE_DEFINITIONS CTTK_PYTHON_FROM_BIN="${python_from_bin}")
