#pragma once

#include "drivers/systems/state.hpp"

namespace cttk {

// Throws NoSolution with the place, the value and the term at fault if K^2 is negative by more than rounding
// error on any open cell. Overwrites the state's K. Collective.
void require_real_K(const State& state, const MeshField<double>& laplacian_term,
                    const std::function<CurvatureTerms(int level)>& terms);

}  // namespace cttk
