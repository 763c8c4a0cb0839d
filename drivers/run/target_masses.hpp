#pragma once

#include "drivers/systems/outer_iteration.hpp"

namespace cttk {

// For each of the user's punctures, m (1 + u + the sum over the others of m' / (2d)).
std::vector<double> puncture_masses(const State& state);

// Solves again and again, moving the bare masses until the punctures that have a target mass meet it.
void solve_for_target_masses(State& state, OuterIteration& iteration, const Report& report);

}  // namespace cttk
