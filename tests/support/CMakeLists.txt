# The tests that need Kokkos, in one program that runs on several numbers of ranks.
add_executable(solver_test
  parallel_main.cpp
  ../core/folding_test.cpp
  ../core/halo_test.cpp
  ../core/iteration_test.cpp
  ../core/layout_test.cpp
  ../core/multigrid_test.cpp
  ../drivers/run/coarse_guess_test.cpp
  ../drivers/run/device_fitness_test.cpp
  ../drivers/run/memory_test.cpp
  ../drivers/run/richardson_test.cpp
  ../kernels/derivatives_test.cpp
  ../kernels/loop_test.cpp
  ../kernels/physics_test.cpp
  ${PROJECT_SOURCE_DIR}/perf/program/poisson.cpp
  ${PROJECT_SOURCE_DIR}/perf/program/poisson_residual.cpp)
target_link_libraries(solver_test PRIVATE cttk_solver GTest::gtest)
cttk_optimise(solver_test -O1)
set_target_properties(solver_test PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

set(rank_counts 1 2 3 5)
if(CTTK_SANITIZE)
  set(rank_counts 1 3)
endif()
foreach(ranks ${rank_counts})
  set(filter "*")
  if(CTTK_SANITIZE OR ranks GREATER 2)
    set(filter "-*.Large*")
  endif()
  add_test(NAME solver_test_${ranks}_ranks
    COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} $<TARGET_FILE:solver_test> --gtest_filter=${filter})
  set_tests_properties(solver_test_${ranks}_ranks PROPERTIES PROCESSORS ${ranks} TIMEOUT 600 ENVIRONMENT
    "OMPI_ALLOW_RUN_AS_ROOT=1;OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1;OMPI_MCA_rmaps_base_oversubscribe=1;OMPI_MCA_hwloc_base_binding_policy=none;OMP_NUM_THREADS=2;OMP_PROC_BIND=false;OMP_WAIT_POLICY=passive")
endforeach()
