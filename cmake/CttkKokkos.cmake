# Defines cttk_kokkos: Kokkos and KokkosKernels, from their own installs or from Debian's Trilinos packages.
if(NOT KokkosKernels_FOUND)
  find_package(Kokkos REQUIRED)
  find_package(KokkosKernels REQUIRED HINTS ${Kokkos_ROOT} ${Kokkos_DIR}/..)
endif()

set(CTTK_REQUIRE_BACKEND "" CACHE STRING "Fail unless the Kokkos that is found has this back end")
if(CTTK_REQUIRE_BACKEND AND NOT CTTK_REQUIRE_BACKEND IN_LIST Kokkos_DEVICES)
  message(FATAL_ERROR "The Kokkos in ${Kokkos_DIR} has no ${CTTK_REQUIRE_BACKEND} back end: set Kokkos_ROOT, in a fresh build folder")
endif()

add_library(cttk_kokkos INTERFACE)
if(TARGET Kokkos::kokkoskernels)
  target_link_libraries(cttk_kokkos INTERFACE Kokkos::kokkos Kokkos::kokkoskernels)
else()
  # Debian's Kokkos::kokkos names a missing include folder, and its KokkosKernels has no namespaced target.
  find_path(CTTK_KOKKOS_INCLUDE_DIR Kokkos_Core.hpp HINTS ${KokkosKernels_INCLUDE_DIRS} PATH_SUFFIXES trilinos REQUIRED)
  target_include_directories(cttk_kokkos SYSTEM INTERFACE ${CTTK_KOKKOS_INCLUDE_DIR})
  target_link_libraries(cttk_kokkos INTERFACE ${KokkosKernels_LIBRARIES})
endif()
