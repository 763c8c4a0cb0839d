// Along a periodic axis of a closed box there is no solution unless the momentum constraint's source
// integrates to zero. These carry out matter.net_momentum.
#pragma once

#include "drivers/diagnostics/constraints.hpp"
#include "drivers/systems/outer_iteration.hpp"

namespace cttk {

// Whether the integral depends on K, and so is known only after a solve: in cttk with a psi that varies.
bool net_momentum_depends_on_K(const State& state);

// Otherwise this settles the matter before the solve. Throws NoSolution to refuse.
void settle_net_momentum(State& state, Report& report);

// For "remove" when it does depend on K: solves again and again, moving Pi until the integral vanishes.
void solve_without_net_momentum(State& state, OuterIteration& iteration, Report& report);

// For the other two choices when it does: judges what the solved slice is left with.
void judge_net_momentum(const State& state, const Constraints& constraints, Report& report);

}  // namespace cttk
