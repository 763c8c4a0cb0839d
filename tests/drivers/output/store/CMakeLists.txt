# As objects, so that the functions that cluster.cpp replaces are always linked.
add_library(cttk_test_support OBJECT synthetic_solution.cpp ../../../support/cluster.cpp)
target_link_libraries(cttk_test_support PUBLIC cttk_store)

# One program tests the store, the exports and the reader library, since they share their synthetic files.
cttk_test(cttk_output_tests
  SOURCES atomic_file_test.cpp interpolator_test.cpp mpi_main.cpp solution_file_test.cpp
          ../export/grchombo_test.cpp ../export/sample_test.cpp ../../api/reader_test.cpp
  LINK cttk_test_support cttk_export cttk::cttk)

add_test(NAME cttk_parallel_writer
  COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 3 ${MPIEXEC_PREFLAGS}
          $<TARGET_FILE:cttk_output_tests> --gtest_filter=*ParallelWriter*)
set_tests_properties(cttk_parallel_writer PROPERTIES TIMEOUT 120 ENVIRONMENT "${mpi_environment}")

add_subdirectory(${PROJECT_SOURCE_DIR}/tests/python ${PROJECT_BINARY_DIR}/tests/python)
add_subdirectory(${PROJECT_SOURCE_DIR}/tests/install ${PROJECT_BINARY_DIR}/tests/install)
