#pragma once

#include "kernels/loop/cells.hpp"

namespace cttk {

// r = f - lap u, at order 2, 4 or 6 and in the multigrid's scaling. Returns the weighted sum of its square.
double poisson_residual(const Extent& extent, const Geometry& geometry, int order, const Cells<float>& weight,
                        const Cells<double>& u, const Cells<double>& f, const Cells<float>& r);

}  // namespace cttk
