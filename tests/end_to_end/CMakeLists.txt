# One ctest entry for each file, so that `ctest -j` runs them side by side. `ctest -L smoke` runs the quick ones,
# and `ctest -L device` a few that launch every kernel.
cttk_find_python(CTTK_PYTEST_PYTHON "h5py, numpy, pytest")
if(NOT CTTK_PYTEST_PYTHON)
  message(WARNING "Leaving out the end-to-end tests: they need a Python with numpy, h5py and pytest")
  return()
endif()

add_library(kernel_log MODULE kernel_log.cpp)
target_link_libraries(kernel_log PRIVATE cttk_options)
set_target_properties(kernel_log PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/lib)

set(smoke smoke source_layout)
set(longest vacuum_holes clouds plane_wave)
list(JOIN MPIEXEC_PREFLAGS " " flags)
set(environment
  "CTTK_PROGRAM=$<TARGET_FILE:cttk_cli>"
  "CTTK_KERNEL_LOGGER=$<TARGET_FILE:kernel_log>"
  "CTTK_UNIT_TESTS=$<TARGET_FILE:solver_test>"
  "CTTK_MPIEXEC='${MPIEXEC_EXECUTABLE}' ${MPIEXEC_NUMPROC_FLAG} {ranks} ${flags}")

file(GLOB files CONFIGURE_DEPENDS test_*.py)
foreach(file IN LISTS files)
  string(REGEX REPLACE "^.*/test_(.*)\\.py$" "\\1" name ${file})
  if(CTTK_SANITIZE AND NOT name IN_LIST smoke)
    continue()
  endif()
  add_test(NAME end_to_end_${name}
    COMMAND ${CTTK_PYTEST_PYTHON} -B -m pytest -q --basetemp=${CMAKE_CURRENT_BINARY_DIR}/${name} ${file})
  set_tests_properties(end_to_end_${name} PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 3000
    SKIP_RETURN_CODE 5) # a file whose tests are all marked long
  if(name IN_LIST smoke)
    set_tests_properties(end_to_end_${name} PROPERTIES LABELS smoke)
  elseif(name STREQUAL device)
    set_tests_properties(end_to_end_${name} PROPERTIES LABELS device)
  elseif(name IN_LIST longest)
    set_tests_properties(end_to_end_${name} PROPERTIES COST 100)
  endif()
endforeach()
