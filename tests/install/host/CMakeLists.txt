# An evolution code in miniature, with its own Kokkos and MPI.
cmake_minimum_required(VERSION 3.22)
project(host LANGUAGES C CXX)

find_package(cttk 0.1 REQUIRED COMPONENTS solver)
include(${KOKKOS_MODULE})

add_executable(host host.cpp)
target_compile_features(host PRIVATE cxx_std_17)
target_link_libraries(host PRIVATE cttk::solver cttk_kokkos)
