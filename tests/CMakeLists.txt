find_package(GTest REQUIRED)
include(CttkPython)

# A GoogleTest program that needs neither Kokkos nor several ranks. SANITIZED names the only tests that run under the
# sanitizers, where numerical ones take a hundred times as long.
function(cttk_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "SANITIZED" "SOURCES;LINK")
  add_executable(${name} ${arg_SOURCES})
  target_link_libraries(${name} PRIVATE cttk_options GTest::gtest_main ${arg_LINK})
  target_compile_definitions(${name} PRIVATE CTTK_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  if(CTTK_SANITIZE AND arg_SANITIZED)
    set(filter --gtest_filter=${arg_SANITIZED})
  endif()
  add_test(NAME ${name} COMMAND ${name} ${filter})
endfunction()

set(mpi_environment
  OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
  OMPI_MCA_mpi_yield_when_idle=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe)

add_subdirectory(drivers/diagnostics/horizons)
add_subdirectory(drivers/free_data/stars)
add_subdirectory(drivers/input)
add_subdirectory(drivers/output/store)
add_subdirectory(examples)
add_subdirectory(support)
add_subdirectory(faults)
add_subdirectory(perf)
add_subdirectory(end_to_end)
