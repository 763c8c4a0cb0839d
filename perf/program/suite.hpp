// What all benchmarks share. Every rank runs each one, for the same fixed number of iterations.
#pragma once

#include <benchmark/benchmark.h>

#include <functional>
#include <string>

#include "core/mesh/mesh.hpp"

namespace cttk::perf {

struct Settings {
  int cells = 256;        // along a side of the whole box, whatever the ranks
  int model_cells = 256;  // along a side of one rank's share, in the plans for many ranks
  int model_ranks = 4096;
  int binary_cells = 32;
  int binary_levels = 10;
  bool tune_hypre = false;
};

struct Suite {
  Settings settings;
  Communicator comm;
};

// `body` runs the loop over the state, and gives each iteration its time.
void add_benchmark(const std::string& name, int iterations,
                   const std::function<void(benchmark::State&)>& body);

// From a common start until the slowest rank's device is idle.
double slowest_seconds(const Communicator& comm, const std::function<void()>& work);

// Kernels and roofs take the fastest of so many runs: other work on the machine only ever slows one.
constexpr int timed_runs = 25;

// Runs the state's loop.
double fastest_seconds(benchmark::State& state, const Communicator& comm, const std::function<void()>& work);

double median(std::vector<double> values);

Domain periodic_cube(int cells);

// In the blocks that the solver chooses for a level that covers the box.
Layout covering_layout(int cells, int ranks, int threads);
Mesh covering_mesh(int cells, const Communicator& comm);

void add_machine_benchmarks(const Suite& suite);
void add_multigrid_kernels(const Suite& suite);
void add_physics_kernels(const Suite& suite);
void add_anderson_kernels(const Suite& suite);
void add_poisson_benchmarks(const Suite& suite);
void add_hypre_benchmarks(const Suite& suite);
void add_iteration_counts(const Suite& suite);
void add_exchange_plans(const Suite& suite);
void add_profile_sampling(const Suite& suite);

}  // namespace cttk::perf
