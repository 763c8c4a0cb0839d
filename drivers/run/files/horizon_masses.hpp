#pragma once

#include <filesystem>

#include "drivers/systems/state.hpp"

namespace cttk {

// Christodoulou's mass of each of these punctures' own horizons. The finder reads a stored slice, so the
// geometry goes through a file, which is removed again. Throws NoSolution if one has no horizon. Collective.
std::vector<double> horizon_masses(const State& state, const std::vector<int>& punctures,
                                   const std::filesystem::path& scratch);

}  // namespace cttk
