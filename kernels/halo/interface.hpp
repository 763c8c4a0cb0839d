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

// A box passes through scratch memory from axis to axis, so its size is limited.
constexpr int most_interpolated_layers = 4, longest_interpolated_side = 20;
constexpr Int3 largest_restricted_box{8, 8, 4};

// Fine cells of a block, whose coarse cells are in the block of the same number.
struct InterpolationBox {
  int block;
  Int3 lower;
  Int3 size;
  int thin_axis;  // is interpolated first, which leaves the others least to do
};

void interpolate_boxes(int order, const BoxList<InterpolationBox>& list, int components,
                       const Cells<double>& coarse, const Cells<double>& fine);

// Coarse cells of a block, and the fine cells that may be read for them: order / 2 ghosts, or none where they
// are not fine data.
struct RestrictionBox {
  int block;
  Int3 lower;
  Int3 size;
  Int3 first_fine;
  Int3 end_fine;
};

void restrict_boxes(int order, const BoxList<RestrictionBox>& list, int components, const Cells<double>& fine,
                    const Cells<double>& coarse);

}  // namespace cttk
