# cttk_options carries the flags of every target; cttk_library() adds one of the project's static libraries.
include(CheckCXXCompilerFlag)

add_library(cttk_options INTERFACE)
target_compile_features(cttk_options INTERFACE cxx_std_17)
target_include_directories(cttk_options INTERFACE ${PROJECT_SOURCE_DIR})
target_compile_definitions(cttk_options INTERFACE CTTK_VERSION="${PROJECT_VERSION}")

if(CMAKE_CXX_COMPILER_ID STREQUAL IntelLLVM)
  # By default it reorders sums and assumes that no value is NaN, which the checks of input look for.
  target_compile_options(cttk_options INTERFACE -fp-model=precise)
endif()
# Square roots and selects vectorise only without errno and traps. Neither flag changes a result.
target_compile_options(cttk_options INTERFACE -Wall -Wextra -fno-math-errno -fno-trapping-math)
if(CTTK_NATIVE)
  check_cxx_compiler_flag(-march=native CTTK_HAS_MARCH_NATIVE)
  if(CTTK_HAS_MARCH_NATIVE)
    target_compile_options(cttk_options INTERFACE -march=native)
  endif()
endif()
if(Kokkos_ENABLE_CUDA)
  # Under nvcc, fmt 9 turns constexpr off but still checks format strings at compile time.
  target_compile_definitions(cttk_options INTERFACE FMT_USE_CONSTEXPR=1)
endif()
if(CTTK_GPU_LOOPS)
  target_compile_definitions(cttk_options INTERFACE CTTK_GPU_LOOPS)
endif()
if(CTTK_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_options(cttk_options INTERFACE ${sanitizers})
  target_link_options(cttk_options INTERFACE ${sanitizers})
  target_compile_definitions(cttk_options INTERFACE KOKKOS_ENABLE_DEBUG_BOUNDS_CHECK= _GLIBCXX_ASSERTIONS)
  # Unoptimised, with every check inlined into every stencil, one file would take many minutes to compile.
  target_compile_definitions(cttk_options INTERFACE
    $<$<NOT:$<STREQUAL:$<TARGET_PROPERTY:NAME>,cttk_kernels>>:KOKKOS_IMPL_FORCEINLINE_FUNCTION=inline>
    $<$<NOT:$<STREQUAL:$<TARGET_PROPERTY:NAME>,cttk_kernels>>:KOKKOS_IMPL_FORCEINLINE=>)
endif()

function(cttk_optimise target flag)
  if(NOT Kokkos_ENABLE_CUDA) # nvcc takes only one such flag
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:${flag}>)
  endif()
endfunction()

# Compilers prefer half-width vectors on some processors; long loops gain from the full width.
function(cttk_wide_vectors target)
  check_cxx_compiler_flag(-mprefer-vector-width=512 CTTK_HAS_VECTOR_WIDTH)
  if(CTTK_NATIVE AND CTTK_HAS_VECTOR_WIDTH AND NOT Kokkos_ENABLE_CUDA AND NOT Kokkos_ENABLE_HIP)
    target_compile_options(${target} PRIVATE -mprefer-vector-width=512)
  endif()
endfunction()

# COLD code is never where a run's time goes, and compiles in half the time when optimised lightly.
# UNITY compiles many small files together, so that their common headers are read once.
function(cttk_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "COLD;UNITY" "" "SOURCES;LINK")
  add_library(${name} STATIC ${arg_SOURCES})
  target_link_libraries(${name} PUBLIC cttk_options ${arg_LINK})
  set_target_properties(${name} PROPERTIES COMPILE_WARNING_AS_ERROR ${CTTK_WARNINGS_AS_ERRORS})
  if(arg_UNITY OR CMAKE_UNITY_BUILD)
    set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 16)
  endif()
  if(arg_COLD)
    cttk_optimise(${name} -O1)
  endif()
endfunction()
