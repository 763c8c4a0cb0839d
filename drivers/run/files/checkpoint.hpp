// A checkpoint is a solution file that holds only the unknowns, and is marked as not converged.
#pragma once

#include <filesystem>

#include "drivers/systems/state.hpp"

namespace cttk {

void save_checkpoint(const State& state, int iterations, const std::filesystem::path& path);

// Takes the unknowns, and the bare masses of punctures with a target mass, from a checkpoint or a solution on
// any mesh. Returns the iterations that a checkpoint had behind it. Collective.
int load_guess(const std::filesystem::path& path, State& state, Report& report);

}  // namespace cttk
