#pragma once

#include "kernels/loop/cells.hpp"

namespace cttk {

// r = f - lap u, at order 2, 4 or 6 and in the multigrid's scaling. Returns the sum of (f - lap u)^2 on open
// cells.
double poisson_residual(const Extent& extent, const Real3& spacing, int order, const Cells<float>& open,
                        const Cells<double>& u, const Cells<double>& f, const Cells<float>& r);

}  // namespace cttk
