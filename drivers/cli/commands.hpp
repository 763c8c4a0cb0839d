#pragma once

#include "core/parallel/communicator.hpp"
#include "drivers/cli/arguments.hpp"

namespace cttk {

// Whether the command works on all ranks, and so needs MPI and Kokkos.
bool is_parallel(const Arguments& arguments);
// Commands that need neither, but share their work among the ranks that a launcher has started.
bool is_shared_under_launcher(const Arguments& arguments);

void run_parallel_command(const Arguments& arguments, const Communicator& comm);

// Returns the exit status.
int run_serial_command(const Arguments& arguments);

}  // namespace cttk
