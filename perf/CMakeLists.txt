find_package(benchmark REQUIRED)
option(CTTK_PERF_HYPRE "Compare with hypre's PFMG, if it is found" ON)

add_executable(cttk_perf
  program/anderson_kernels.cpp
  program/exchange_plans.cpp
  program/iteration_counts.cpp
  program/kernel_run.cpp
  program/machine.cpp
  program/main.cpp
  program/multigrid_kernels.cpp
  program/physics_kernels.cpp
  program/poisson.cpp
  program/poisson_by_cttk.cpp
  program/poisson_problem.cpp
  program/poisson_residual.cpp
  program/profile.cpp
  program/profile_sampling.cpp
  program/suite.cpp)
target_link_libraries(cttk_perf PRIVATE cttk_solver benchmark::benchmark)
target_compile_definitions(cttk_perf PRIVATE CTTK_PERF_CASES="${CMAKE_CURRENT_SOURCE_DIR}/cases")
# The loops that measure the roofs are compiled as the kernels are.
target_compile_options(cttk_perf PRIVATE $<TARGET_PROPERTY:cttk_kernels,COMPILE_OPTIONS>)
set_target_properties(cttk_perf PROPERTIES
  UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0 COMPILE_WARNING_AS_ERROR ${CTTK_WARNINGS_AS_ERRORS})

find_path(CTTK_HYPRE_INCLUDE_DIR HYPRE_struct_ls.h HINTS ${HYPRE_ROOT} PATH_SUFFIXES hypre include)
find_library(CTTK_HYPRE_LIBRARY HYPRE HINTS ${HYPRE_ROOT} PATH_SUFFIXES lib lib64)
if(CTTK_PERF_HYPRE AND CTTK_HYPRE_INCLUDE_DIR AND CTTK_HYPRE_LIBRARY)
  target_sources(cttk_perf PRIVATE program/hypre_system.cpp program/poisson_by_hypre.cpp)
  target_include_directories(cttk_perf SYSTEM PRIVATE ${CTTK_HYPRE_INCLUDE_DIR})
  target_link_libraries(cttk_perf PRIVATE ${CTTK_HYPRE_LIBRARY})
  target_compile_definitions(cttk_perf PRIVATE CTTK_HAS_HYPRE)
else()
  message(STATUS "cttk_perf is built without the comparison with hypre (Debian: libhypre-dev)")
endif()
