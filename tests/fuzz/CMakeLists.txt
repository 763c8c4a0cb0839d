# libFuzzer targets, for a build of their own:
#   CXX=clang++ cmake -B build-fuzz -DCTTK_BUILD_FUZZERS=ON && cmake --build build-fuzz --target fuzzers
#   mkdir corpus && build-fuzz/bin/fuzz_formula corpus tests/fuzz/seeds/formula -max_total_time=600
if(NOT CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  message(FATAL_ERROR "CTTK_BUILD_FUZZERS needs clang")
endif()

set(checks -fsanitize=address,undefined -fno-sanitize-recover=all)
foreach(library cttk_formula cttk_stars cttk_star_families cttk_profiles cttk_input cttk_starters cttk_import)
  target_compile_options(${library} PUBLIC ${checks} -fsanitize=fuzzer-no-link)
  target_compile_definitions(${library} PUBLIC _GLIBCXX_ASSERTIONS)
  target_link_options(${library} PUBLIC ${checks})
endforeach()

add_library(fuzz_entry OBJECT entry.cpp)
target_link_libraries(fuzz_entry PUBLIC cttk_import)
target_link_options(fuzz_entry PUBLIC -fsanitize=fuzzer)

add_custom_target(fuzzers)
foreach(parser equation_of_state formula grtresna two_punctures point_list run_file table text)
  add_executable(fuzz_${parser} ${parser}.cpp)
  target_link_libraries(fuzz_${parser} PRIVATE fuzz_entry)
  add_dependencies(fuzzers fuzz_${parser})
endforeach()
