// Full multigrid on the whole nonlinear problem: the first guess is the solution on half the cells.
#pragma once

#include "drivers/systems/state.hpp"

namespace cttk {

// Whether it saves time: on one large level, where the momentum constraint takes many iterations.
bool coarse_guess_pays(const State& state);

// Returns false, and leaves the state as it is, if the coarser grid does not resolve the data, or finds no
// solution. The mesh must be one level of even sides. Collective.
bool guess_from_coarser_grid(State& state, const Report& report);

}  // namespace cttk
