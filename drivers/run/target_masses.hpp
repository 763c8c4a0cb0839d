#pragma once

#include "drivers/run/momentum_balance.hpp"
#include "drivers/run/summary.hpp"

namespace cttk {

// The user's punctures, each with the ADM mass of its other end.
std::vector<PunctureReport> puncture_reports(const State& state);

// Solves, and if there are target masses solves again and again, moving the bare masses until they are met.
// `scratch` is a file for the horizon finder. Throws NoSolution if a target cannot be met. Collective.
std::vector<PunctureReport> solve_for_target_masses(State& state, Iteration& iteration,
                                                    MomentumBalance& balance,
                                                    const std::filesystem::path& scratch,
                                                    const Report& report);

}  // namespace cttk
