# The first Python that can plot, as `cttk plot` chooses it.
foreach(python python3 /usr/bin/python3)
  if(NOT CTTK_TEST_PYTHON)
    execute_process(COMMAND ${python} -c "import h5py, matplotlib, numpy" RESULT_VARIABLE status ERROR_QUIET)
    if(status EQUAL 0)
      set(CTTK_TEST_PYTHON ${python} CACHE STRING "A Python with numpy, h5py and matplotlib")
    endif()
  endif()
endforeach()

if(NOT CTTK_TEST_PYTHON OR CTTK_SANITIZE)
  message(STATUS "Leaving out the Python tests: they need numpy, h5py, matplotlib and a build without sanitizers")
  return()
endif()

add_test(NAME cttk_python COMMAND ${CTTK_TEST_PYTHON} -B -m unittest discover -s ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(cttk_python PROPERTIES ENVIRONMENT PYTHONPATH=${PROJECT_BINARY_DIR}/python)
