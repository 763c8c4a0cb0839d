// The multigrid's equation with a symmetric tensor a:  d_i (a^ij d_j e) - q e = r, scaled as in smoother.hpp.
// a has six components and one layer of ghosts.
#pragma once

#include "kernels/multigrid/smoother.hpp"

namespace cttk {

// Moves the terms with i != j to the right side: they read cells of a cell's own colour.
void subtract_cross_terms(const Extent& extent, const SmootherGrid& grid, const Cells<float>& a,
                          const Cells<float>& e, const Cells<float>& r, const Cells<float>& rest);

// One red-black sweep of the other terms.
void smooth_diagonal_terms(const Extent& extent, const SmootherGrid& grid, const Cells<float>& a,
                           const Cells<float>& e, const Cells<float>& rest, const Cells<float>& q);

// Fills one layer of ghosts from the nearest cell of the block itself.
void extend_to_ghosts(const Extent& extent, const Cells<float>& a);

}  // namespace cttk
