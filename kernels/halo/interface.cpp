#include "kernels/halo/interface.hpp"

#include "kernels/base/lagrange.hpp"
#include "kernels/halo/box_copy.hpp"
#include "kernels/loop/loop.hpp"
#include "kernels/stencil/derivatives.hpp"

namespace cttk {
namespace {

// Row n interpolates at first + n * step, counted from the stencil's first point.
template <int Order, int Rows>
struct Weights {
  double w[Rows][Order + 2];

  Weights(double first, double step) {
    for (int n = 0; n < Rows; ++n)
      for (int m = 0; m < Order + 2; ++m) w[n][m] = lagrange_weight(Order + 2, m, first + n * step);
  }

  KOKKOS_FORCEINLINE_FUNCTION double apply(int row, const double* f, long stride) const {
    double sum = 0;
    for (int m = 0; m < Order + 2; ++m) sum += w[row][m] * f[m * stride];
    return sum;
  }

  KOKKOS_FORCEINLINE_FUNCTION double apply(int row, const Stencil<double>& f, int axis) const {
    double sum = 0;
    for (int m = 0; m < Order + 2; ++m) sum += w[row][m] * f.along(axis, m);
    return sum;
  }
};

template <int Order, int Axis>
KOKKOS_FORCEINLINE_FUNCTION double from_scratch(const Weights<Order, 2>& weights, const InterpolationBox& box,
                                                int components, int component, Int3 at,
                                                const double* scratch) {
  const int fine = box.fine_lower[Axis] + at[Axis];
  at[Axis] = first_coarse_cell(fine, Order) - first_coarse_cell(box.fine_lower[Axis], Order);
  return weights.apply(fine & 1,
                       scratch + buffer_index(box.from_offset, box.from_size, components, component, at),
                       Axis == 0 ? 1 : box.from_size[0]);
}

template <int Order>
void interpolate(const InterpolationSteps& steps, int components, const Cells<double>& coarse,
                 double* scratch, const Cells<double>& fine) {
  using Box = InterpolationBox;
  const Weights<Order, 2> weights(0.5 * Order + 0.75, -0.5);  // for even and for odd fine cells
  for_each_box_cell(
      "cttk::interpolate_z", steps.z, components,
      KOKKOS_LAMBDA(const Box& box, int component, const Int3& at) {
        const int k = box.fine_lower[2] + at[2];
        const Int3 first{first_coarse_cell(box.fine_lower[0], Order) + at[0],
                         first_coarse_cell(box.fine_lower[1], Order) + at[1], first_coarse_cell(k, Order)};
        scratch[buffer_index(box.to_offset, box.size, components, component, at)] =
            weights.apply(k & 1, coarse.around(cell_at(box.block, component, first)), 2);
      });
  for_each_box_cell(
      "cttk::interpolate_y", steps.y, components,
      KOKKOS_LAMBDA(const Box& box, int component, const Int3& at) {
        scratch[buffer_index(box.to_offset, box.size, components, component, at)] =
            from_scratch<Order, 1>(weights, box, components, component, at, scratch);
      });
  for_each_box_cell(
      "cttk::interpolate_x", steps.x, components,
      KOKKOS_LAMBDA(const Box& box, int component, const Int3& at) {
        fine(cell_at(box.block, component, box.fine_lower + at)) =
            from_scratch<Order, 0>(weights, box, components, component, at, scratch);
      });
}

// Halves one axis. The stencil is centred where the block's reach allows, and shifted inwards where not.
template <int Order, int Axis>
void restrict_axis(const char* label, const Extent& extent, const RestrictionReach* reach,
                   const Cells<double>& from, const Cells<double>& to) {
  const Weights<Order, Order + 1> weights(0.5, 1);
  const int fine_size = 2 * extent.size[Axis];
  for_each_cell(
      label, extent, KOKKOS_LAMBDA(const Cell& cell) {
        Int3 first = cell.index();
        const int child = 2 * first[Axis];
        const int least = -reach[cell.block].below[Axis];
        const int most = fine_size + reach[cell.block].above[Axis] - (Order + 2);
        const int centred = child - Order / 2;
        first[Axis] = centred < least ? least : (centred > most ? most : centred);
        to(cell) = weights.apply(child - first[Axis], from.around(cell.moved_to(first)), Axis);
      });
}

Extent halved(Extent extent, int axis, const Int3& fine_size) {
  extent.lower[axis] = 0;
  extent.size[axis] = fine_size[axis] / 2;
  return extent;
}

long storage(const Extent& extent) { return extent.slabs() * volume(extent.size); }

}  // namespace

void interpolate_ghosts(int order, const InterpolationSteps& steps, int components,
                        const Cells<double>& coarse, double* scratch, const Cells<double>& fine) {
  with_order(order,
             [&](auto p) { interpolate<decltype(p)::value>(steps, components, coarse, scratch, fine); });
}

long restriction_scratch_size(int order, const Extent& fine_extent) {
  const Extent after_z = halved(fine_extent.grown(order / 2), 2, fine_extent.size);
  return storage(after_z) + storage(halved(after_z, 1, fine_extent.size));
}

void restrict_points(int order, const Extent& fine_extent, const RestrictionReach* reach,
                     const Cells<double>& fine, double* scratch, const Cells<double>& coarse) {
  const Extent after_z = halved(fine_extent.grown(order / 2), 2, fine_extent.size);
  const Extent after_y = halved(after_z, 1, fine_extent.size);
  const Cells<double> half = cells_in(scratch, after_z);
  const Cells<double> quarter = cells_in(scratch + storage(after_z), after_y);
  with_order(order, [&](auto p) {
    constexpr int Order = decltype(p)::value;
    restrict_axis<Order, 2>("cttk::restrict_points_z", after_z, reach, fine, half);
    restrict_axis<Order, 1>("cttk::restrict_points_y", after_y, reach, half, quarter);
    restrict_axis<Order, 0>("cttk::restrict_points_x", halved(after_y, 0, fine_extent.size), reach, quarter,
                            coarse);
  });
}

}  // namespace cttk
