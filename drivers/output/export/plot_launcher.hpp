#pragma once

#include <string>
#include <vector>

namespace cttk {

// Runs `python -m cttk.plot ARGUMENTS` with the package that belongs to this executable, and returns its
// exit status: 2 for bad input. Throws std::runtime_error if no Python has NumPy, h5py and matplotlib.
int run_plot(const std::vector<std::string>& arguments);

}  // namespace cttk
