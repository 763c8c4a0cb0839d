// Along a periodic axis of a closed box there is no solution unless the momentum constraint's source
// integrates to zero. These carry out matter.net_momentum. All are collective.
#pragma once

#include "drivers/diagnostics/constraint_errors.hpp"
#include "drivers/systems/state.hpp"

namespace cttk {

// Whether the integral along this axis must vanish.
bool momentum_constrained(const State& state, int axis);

// With zeros along the other axes.
Real3 constrained_part(const State& state, Real3 v);

// Whether it is known only after a solve, since it depends on psi, K or W.
bool net_momentum_is_open(const State& state);

// Settles what is known before the solve. Throws NoSolution to refuse.
void settle_net_momentum(State& state, Report& report);

// Whether the matter and the holes have a net momentum that is more than discretisation error.
bool has_net_momentum(const State& state);

// d(net momentum) / da for Pi += a^j d_j phi, column by column.
std::vector<double> response_to_shift(const State& state);

std::string describe_momentum(const Real3& momentum, double share);
void report_shift(const State& state, const std::string& size, Report& report);

// Judges what the solved slice is left with. Unless `may_refuse`, it only warns.
void judge_net_momentum(const State& state, const Constraints& constraints, bool may_refuse, Report& report);

}  // namespace cttk
