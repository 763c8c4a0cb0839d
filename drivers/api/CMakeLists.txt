# The installed libraries. `name` is what users link, as cttk::NAME.
function(cttk_shared_library target name file)
  cmake_parse_arguments(PARSE_ARGV 3 arg "" "" "SOURCES;LINK")
  add_library(${target} SHARED ${arg_SOURCES})
  add_library(cttk::${name} ALIAS ${target})
  target_include_directories(${target} PUBLIC
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(${target} PRIVATE cttk_options ${arg_LINK})
  if(APPLE)
    set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.txt)
    target_link_options(${target} PRIVATE LINKER:-exported_symbols_list,${exports} LINKER:-dead_strip_dylibs)
  else()
    set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
    target_link_options(${target} PRIVATE LINKER:--version-script=${exports} LINKER:--as-needed)
  endif()
  set_target_properties(${target} PROPERTIES
    OUTPUT_NAME ${file} EXPORT_NAME ${name} SOVERSION 0
    LINK_DEPENDS ${exports} COMPILE_WARNING_AS_ERROR ${CTTK_WARNINGS_AS_ERRORS})
  if(NOT SKBUILD) # a wheel holds each symbolic link as a copy
    set_target_properties(${target} PROPERTIES VERSION ${PROJECT_VERSION})
  endif()
endfunction()

cttk_shared_library(cttk_api_reader cttk cttk SOURCES reader.cpp LINK cttk_export cttk_horizons)

# Debian's Kokkos is shared. A static one can go into a shared library only if it is position-independent.
if(NOT TARGET Kokkos::kokkoskernels)
  set(CTTK_KOKKOS_FITS_SHARED_LIBRARY ON)
elseif(NOT DEFINED CTTK_KOKKOS_FITS_SHARED_LIBRARY)
  set(probe ${CMAKE_CURRENT_BINARY_DIR}/kokkos_probe)
  # The probe is compiled as for a program, so it must not define or use any of the header's variables.
  file(WRITE ${probe}.cpp "namespace Kokkos { void finalize(); }\nvoid stop() { Kokkos::finalize(); }\n")
  try_compile(CTTK_KOKKOS_FITS_SHARED_LIBRARY ${probe} SOURCES ${probe}.cpp
              LINK_LIBRARIES Kokkos::kokkos LINK_OPTIONS -shared)
endif()

if(CTTK_KOKKOS_FITS_SHARED_LIBRARY)
  cttk_shared_library(cttk_api_solver solver cttk_solver SOURCES solver.cpp LINK cttk_solver)
  target_link_libraries(cttk_api_solver INTERFACE cttk_api_reader)
  if(NOT APPLE) # MPI_Finalize calls back into it, even after a dlclose
    target_link_options(cttk_api_solver PRIVATE LINKER:-z,nodelete)
  endif()
else()
  message(STATUS "Leaving out libcttk_solver: it needs a Kokkos built with CMAKE_POSITION_INDEPENDENT_CODE=ON")
endif()
