# Finds the libraries, and names all that are missing at once, with the command that installs them.
include(CheckCXXSourceCompiles)

macro(cttk_note_missing what debian conda)
  list(APPEND missing "${what}")
  list(APPEND missing_debian ${debian})
  list(APPEND missing_conda ${conda})
endmacro()

macro(cttk_require package debian conda)
  find_package(${package} QUIET ${ARGN})
  if(NOT ${package}_FOUND)
    cttk_note_missing(${package} "${debian}" "${conda}")
  endif()
endmacro()

set(MPI_CXX_SKIP_MPICXX ON)
cttk_require(MPI "libopenmpi-dev openmpi-bin" openmpi COMPONENTS C CXX)

set(HDF5_PREFER_PARALLEL ON)
find_package(HDF5 QUIET COMPONENTS C)
if(NOT HDF5_FOUND OR NOT (HDF5_IS_PARALLEL OR HDF5_PROVIDES_PARALLEL)) # the second is HDF5 2's name
  cttk_note_missing("HDF5 built with MPI" libhdf5-openmpi-dev "'hdf5=*=mpi_openmpi*'")
endif()

cttk_require(LAPACK liblapack-dev liblapack)
cttk_require(Iconv libc6-dev libiconv)
cttk_require(Boost libboost-dev libboost-devel CONFIG) # headers only
cttk_require(CLI11 libcli11-dev cli11)
cttk_require(fmt libfmt-dev fmt)
cttk_require(muparser libmuparser-dev muparser)
cttk_require(nlohmann_json nlohmann-json3-dev nlohmann_json)
cttk_require(tomlplusplus libtomlplusplus-dev tomlplusplus)
cttk_require(Kokkos libtrilinos-kokkos-dev "")
cttk_require(KokkosKernels libtrilinos-kokkos-kernels-dev "" HINTS ${Kokkos_ROOT} ${Kokkos_DIR}/..)
find_package(Threads REQUIRED)

if(missing)
  list(JOIN missing ", " missing)
  list(JOIN missing_debian " " missing_debian)
  list(JOIN missing_conda " " missing_conda)
  set(cures "  Debian, Ubuntu:  sudo apt-get install ${missing_debian}\n")
  if(missing_conda)
    string(APPEND cures "  without root:    conda install -c conda-forge ${missing_conda}\n")
  endif()
  if(NOT Kokkos_FOUND OR NOT KokkosKernels_FOUND)
    string(APPEND cures "  without root:    build Kokkos and KokkosKernels as docs/back-ends.md shows\n")
  endif()
  message(FATAL_ERROR "cttk cannot find: ${missing}. To install:\n${cures}"
                      "Name a prefix of your own in CMAKE_PREFIX_PATH.")
endif()

function(cttk_require_modern_library)
  set(CMAKE_CXX_STANDARD 17)
  check_cxx_source_compiles([[
    #include <charconv>
    int main(int, char** words) { double value; return *std::from_chars(words[0], words[0], value).ptr; }]]
    CTTK_PARSES_DOUBLES)
  if(NOT CTTK_PARSES_DOUBLES)
    unset(CTTK_PARSES_DOUBLES CACHE)
    message(FATAL_ERROR "cttk needs std::from_chars for doubles: use GCC 11 or later, or libc++ 20 or later")
  endif()
endfunction()
cttk_require_modern_library()

include(CttkKokkos)
