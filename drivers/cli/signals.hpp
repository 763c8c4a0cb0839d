#pragma once

#include "drivers/run/solve_run.hpp"

namespace cttk {

// From now on SIGUSR1 asks for the solver's state to be saved, and SIGTERM for it to stop as well.
// Returns what the solver polls.
std::function<Request()> watch_signals();

}  // namespace cttk
