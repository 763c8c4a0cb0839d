# Faults that need several ranks, or a process of their own.
add_executable(fault_test
  ../support/parallel_main.cpp ../core/backend_test.cpp ../core/communicator_test.cpp
  ../drivers/run/result_folder_test.cpp)
target_link_libraries(fault_test PRIVATE cttk_test_support cttk_solver GTest::gtest)
if(TARGET cttk::solver)
  target_sources(fault_test PRIVATE ../drivers/api/solver_test.cpp)
  target_link_libraries(fault_test PRIVATE cttk::solver)
endif()
cttk_optimise(fault_test -O0)
add_executable(runtime_test ../core/runtime_test.cpp)
target_link_libraries(runtime_test PRIVATE cttk_core GTest::gtest_main)
cttk_optimise(runtime_test -O0)
set_target_properties(fault_test runtime_test PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)

function(add_fault_test name)
  add_test(NAME ${name} COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 3 ${MPIEXEC_PREFLAGS} ${ARGN})
  set_tests_properties(${name} PROPERTIES PROCESSORS 3 TIMEOUT 300 ENVIRONMENT
    "${mpi_environment};OMP_NUM_THREADS=1")
endfunction()

add_fault_test(faults $<TARGET_FILE:fault_test>)
# Open MPI has two implementations of MPI-IO, and takes ROMIO on Lustre.
add_fault_test(faults_with_romio $<TARGET_FILE:fault_test> --gtest_filter=ResultsOnSeveralNodes.*)
set_property(TEST faults_with_romio APPEND PROPERTY ENVIRONMENT OMPI_MCA_io=^ompio)

foreach(fact StopsKokkosAndThenItsOwnMpi KeepsKokkosUntilTheHostStopsMpi PlansWithoutKokkos
             LeavesTheHostsKokkosRunning)
  add_fault_test(runtime_${fact} $<TARGET_FILE:runtime_test> --gtest_filter=Runtime.${fact})
  set_tests_properties(runtime_${fact} PROPERTIES FAIL_REGULAR_EXPRESSION "Running 0 tests")
endforeach()
