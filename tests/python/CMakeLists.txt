cttk_find_python(CTTK_TEST_PYTHON "h5py, matplotlib, numpy")
if(NOT CTTK_TEST_PYTHON OR CTTK_SANITIZE)
  message(STATUS "Leaving out the Python tests: they need numpy, h5py, matplotlib and a build without sanitizers")
  return()
endif()

add_test(NAME cttk_python COMMAND ${CTTK_TEST_PYTHON} -B -m unittest discover -s ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(cttk_python PROPERTIES TIMEOUT 900 ENVIRONMENT
  "PYTHONPATH=${PROJECT_BINARY_DIR}/python;OMP_NUM_THREADS=1;${mpi_environment}")
