# Builds against an installed cttk: cmake -S . -B build -DCMAKE_PREFIX_PATH=PREFIX
cmake_minimum_required(VERSION 3.22)
project(cttk_reader LANGUAGES C CXX)

find_package(cttk REQUIRED)

add_executable(read_point read_point.c)
target_link_libraries(read_point PRIVATE cttk::cttk)

if(cttk_solver_FOUND)
  add_executable(solve_in_code solve_in_code.cpp)
  target_link_libraries(solve_in_code PRIVATE cttk::solver)
endif()
