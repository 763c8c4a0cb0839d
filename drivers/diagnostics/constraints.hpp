#pragma once

#include "drivers/diagnostics/constraint_errors.hpp"
#include "drivers/diagnostics/slice.hpp"

namespace cttk {

// Evaluates Einstein's constraints with stencils two orders above the solver's. rho and S_i are formed anew
// from the scalar fields, in the slice's `rest`, which is of no use afterwards. `local_errors` has two
// components, for H and the length of M_i. Collective.
Constraints measure_constraints(Slice& slice, const MeshField<double>& local_errors);

}  // namespace cttk
