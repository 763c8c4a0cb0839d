// The apparent horizons of a stored solution. Nothing here is collective.
#pragma once

#include <filesystem>

#include "drivers/diagnostics/horizons/search.hpp"

namespace cttk {

class Sampler;

horizons::Findings solution_horizons(const Sampler& sampler);
horizons::Findings solution_horizons(const std::filesystem::path& solution);

// The own horizon of each of these punctures, by their numbers in the run file; nothing where none is found.
std::vector<std::optional<horizons::Horizon>> own_horizons(const std::filesystem::path& solution,
                                                           const std::vector<int>& punctures);

}  // namespace cttk
