// Transfers between a block and the same block coarsened. Each axis' ratio is 1 or 2.
#pragma once

#include "kernels/loop/cells.hpp"

namespace cttk {

// coarse = factor * the mean of its fine cells
void restrict_mean(const Extent& coarse_extent, const Int3& ratio, float factor, const Cells<float>& fine,
                   const Cells<float>& coarse);

// Trilinear. Fills one layer of fine ghosts too, from one layer of coarse ones.
void prolong_linear(const Extent& coarse_extent, const Int3& ratio, const Cells<float>& coarse,
                    const Cells<float>& fine);

// The same, added to what the fine cells hold.
void add_prolonged(const Extent& coarse_extent, const Int3& ratio, const Cells<float>& coarse,
                   const Cells<float>& fine);

}  // namespace cttk
