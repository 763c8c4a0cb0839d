# Only the roofline needs more than the standard library, so any Python will do if none can plot.
if(CTTK_TEST_PYTHON)
  set(python ${CTTK_TEST_PYTHON})
else()
  find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
  set(python ${Python3_EXECUTABLE})
endif()

set(environment
  PYTHONPATH=${PROJECT_SOURCE_DIR}/perf
  CTTK_BUILD=${PROJECT_BINARY_DIR}
  OMPI_MCA_rmaps_base_oversubscribe=1
  OMPI_MCA_mpi_yield_when_idle=1
  PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe)

# The formulas need no build.
add_test(NAME perf_formulas COMMAND ${python} -B -m unittest test_formulas
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(perf_formulas PROPERTIES ENVIRONMENT "${environment}")

if(CTTK_BUILD_PERF)
  add_test(NAME perf_quick_run COMMAND ${python} -B -m unittest test_quick_run
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(perf_quick_run PROPERTIES ENVIRONMENT "${environment}" PROCESSORS 3)
endif()
