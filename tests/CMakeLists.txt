find_package(GTest REQUIRED)

# A GoogleTest program that needs neither Kokkos nor several ranks.
function(cttk_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LINK")
  add_executable(${name} ${arg_SOURCES})
  target_link_libraries(${name} PRIVATE cttk_options GTest::gtest_main ${arg_LINK})
  target_compile_definitions(${name} PRIVATE CTTK_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  add_test(NAME ${name} COMMAND ${name})
endfunction()

add_subdirectory(drivers/input)
add_subdirectory(drivers/store)
add_subdirectory(support)
add_subdirectory(perf)
add_subdirectory(end_to_end)
