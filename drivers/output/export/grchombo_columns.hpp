// What the formulas of a GRChombo export start from.
#pragma once

#include "drivers/hdf5/chombo_types.hpp"
#include "drivers/output/export/sampler.hpp"

namespace cttk {

// x runs fastest.
std::vector<Real3> cell_centres(const Domain& level, const CellBox& box);

// Splits a metric given in a box of cubic cells, as six arrays, into ten:
//   chi = (det g)^(-1/3),   h_ij = chi g_ij,   Gamma^i = h^ij h^kl d_k h_lj.
// The derivatives are centred differences that reach `margin` cells, 2 or 3, and the box shrinks by as many.
std::vector<std::vector<double>> conformal_split(const double* metric, const Int3& size, int margin,
                                                 double spacing);

// Columns at the centres of a box of a level's cells: the sampler's up to its last scalar field, then chi,
// h_ij and Gamma^i. `margin` is that of conformal_split.
std::vector<std::vector<double>> grchombo_columns(const Sampler& sampler, int level, const CellBox& box,
                                                  int margin);

}  // namespace cttk
