// Point values across a coarse-fine interface: Lagrange interpolation through order + 2 cells, one axis at a
// time. Two orders above the scheme's leave second derivatives next to the interface at full order.
#pragma once

#include "kernels/loop/sums.hpp"

namespace cttk {

// The coarse cells that the fine cells from `lower` on, `size` of them, are interpolated from.
KOKKOS_FORCEINLINE_FUNCTION int first_coarse_cell(int fine, int order) {
  return ((fine - 1) >> 1) - order / 2;
}
KOKKOS_FORCEINLINE_FUNCTION int coarse_cell_count(int lower, int size, int order) {
  return first_coarse_cell(lower + size - 1, order) - first_coarse_cell(lower, order) + order + 2;
}

// One step in filling a box of fine ghosts. Step z reads the coarse field, and step x writes the fine one;
// between them the box is in scratch memory, still coarse along the remaining axes.
struct InterpolationBox {
  int block;
  Int3 fine_lower;
  Int3 size;  // of what this step writes
  Int3 from_size;
  long from_offset;
  long to_offset;
};

struct InterpolationSteps {
  BoxList<InterpolationBox> z, y, x;
};

void interpolate_ghosts(int order, const InterpolationSteps& steps, int components,
                        const Cells<double>& coarse, double* scratch, const Cells<double>& fine);

// How far a block's restriction may read into its ghosts: order / 2 cells, or none where they are not fine
// data.
struct RestrictionReach {
  Int3 below;
  Int3 above;
};

long restriction_scratch_size(int order, const Extent& fine_extent);

void restrict_points(int order, const Extent& fine_extent, const RestrictionReach* reach,
                     const Cells<double>& fine, double* scratch, const Cells<double>& coarse);

}  // namespace cttk
