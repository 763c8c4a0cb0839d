// The solver's entry points. MPI and Kokkos must be running (core/parallel/runtime.hpp). All are collective,
// and a BadInput or NoSolution is thrown on every rank.
#pragma once

#include <mpi.h>

#include <filesystem>
#include <functional>

#include "core/mesh/layout.hpp"
#include "drivers/input/run_file.hpp"
#include "drivers/run/summary.hpp"

namespace cttk {

enum class Request { none, save, save_and_stop };

struct SolveOptions {
  std::filesystem::path output;  // the folder for the four files
  std::filesystem::path guess;   // a solution to start from, or empty
  bool resume = false;           // start from the output folder's checkpoint, if there is one
  std::vector<Layout> mesh;      // in place of the mesh that the run file asks for

  // Gets lines of progress and warnings, on rank 0.
  std::function<void(const std::string&)> progress;
  // Asked on every rank once an iteration. One rank's request holds for all.
  std::function<Request()> poll;
};

Summary solve_run(const RunFile& run, MPI_Comm comm, const SolveOptions& options);

// The mesh and the memory that a solve would need, as text. Only `progress` of the options counts.
std::string dry_run(const RunFile& run, MPI_Comm comm, const SolveOptions& options);

// The constraints of a stored solution, recomputed from its cells.
Constraints check_solution(const std::filesystem::path& solution, MPI_Comm comm);

}  // namespace cttk
