// The failures that have an exit status of their own. Any other exception means status 1.
#pragma once

#include <stdexcept>

namespace cttk {

// Exit status 2. The message names the cause; several mistakes are one line each.
struct BadInput : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Exit status 3: the equations have no solution, or the iteration did not reach it.
struct NoSolution : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace cttk
