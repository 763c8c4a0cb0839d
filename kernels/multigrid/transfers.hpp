// Transfers between a block and the same block coarsened. Each axis' ratio is 1 or 2.
#pragma once

#include "kernels/loop/cells.hpp"

namespace cttk {

constexpr Int3 every_axis{2, 2, 2};

// coarse = factor * the mean of its fine cells
void restrict_mean(const Extent& coarse_extent, const Int3& ratio, float factor, const Cells<float>& fine,
                   const Cells<float>& coarse);

// Trilinear. It fills one layer of fine ghosts too, from one layer of coarse ones.
struct Prolongation {
  Cells<float> coarse;
  Int3 ratio;
  bool adds;  // to what the fine cells hold
};

void prolong(const Extent& fine_extent, const Prolongation& prolongation, const Cells<float>& fine);

}  // namespace cttk
