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

  // f(m) is the value at the stencil's point m.
  template <class Line>
  KOKKOS_FORCEINLINE_FUNCTION double apply(int row, const Line& f) const {
    double sum = 0;
    for (int m = 0; m < Order + 2; ++m) sum += w[row][m] * f(m);
    return sum;
  }
};

// An array of planes in scratch memory. Its strides are constants, which saves the short loops most of their
// arithmetic.
template <int Rows, int Width>
struct Planes {
  static constexpr int plane = Rows * Width;
  double* data;

  KOKKOS_FORCEINLINE_FUNCTION double& operator()(int i, int j, int k) const {
    double* row = data + (long{k} * plane + long{j} * Width);
    return row[i];
  }
};

// A stencil whose offsets are given along the axes B, C and A, in that order.
template <int A, int B, int C>
KOKKOS_FORCEINLINE_FUNCTION double& turned(const Stencil<double>& f, int b, int c, int a) {
  return f(B == 0 ? b : a, B == 1 ? b : C == 1 ? c : a, C == 2 ? c : a);
}

// With room for the odd cell that the last pair of a row reads.
using Layers = Planes<longest_interpolated_side / 2 + 8, longest_interpolated_side>;
constexpr int interpolation_scratch = 2 * most_interpolated_layers * Layers::plane;

// Along A, then B, then C. B is the faster of those two in memory.
template <int A, int B, int C, int Order>
KOKKOS_FORCEINLINE_FUNCTION void interpolate_box(const Weights<Order, 2>& weights,
                                                 const InterpolationBox& box, const BoxTeam& team,
                                                 const Stencil<double>& coarse, const Stencil<double>& fine) {
  const auto first_point = [&](int axis, int n) {
    return first_coarse_cell(box.lower[axis] + n, Order) - first_coarse_cell(box.lower[axis], Order);
  };
  const Layers thin{team.scratch}, rows{team.scratch + interpolation_scratch / 2};
  const int columns = coarse_cell_count(box.lower[B], box.size[B], Order);
  const int lines = coarse_cell_count(box.lower[C], box.size[C], Order);
  team.each({columns, lines, box.size[A]}, [&](const Int3& at) {
    const int first = first_point(A, at[2]);
    thin(at[0], at[1], at[2]) = weights.apply(
        (box.lower[A] + at[2]) & 1, [&](int m) { return turned<A, B, C>(coarse, at[0], at[1], first + m); });
  });
  const int parity = box.lower[B] & 1;
  team.each<8>({(box.size[B] + 1) / 2, lines, box.size[A]}, [&](const Int3& at) {
    const double* line = &thin(at[0], at[1], at[2]);
    rows(2 * at[0], at[1], at[2]) = weights.apply(parity, [&](int m) { return line[m]; });
    rows(2 * at[0] + 1, at[1], at[2]) =
        weights.apply(1 - parity, [&](int m) { return line[m + 1 - parity]; });
  });
  team.each<16>({box.size[B], box.size[C], box.size[A]}, [&](const Int3& at) {
    const int first = first_point(C, at[1]);
    turned<A, B, C>(fine, at[0], at[1], at[2]) =
        weights.apply((box.lower[C] + at[1]) & 1, [&](int m) { return rows(at[0], first + m, at[2]); });
  });
}

template <int Order>
void interpolate(const BoxList<InterpolationBox>& list, int components, const Cells<double>& coarse,
                 const Cells<double>& fine) {
  const Weights<Order, 2> weights(0.5 * Order + 0.75, -0.5);  // for even and for odd fine cells
  for_each_box<interpolation_scratch>(
      "cttk::interpolate", list, components,
      KOKKOS_LAMBDA(const InterpolationBox& box, int component, const BoxTeam& team) {
        const Int3 first{first_coarse_cell(box.lower[0], Order), first_coarse_cell(box.lower[1], Order),
                         first_coarse_cell(box.lower[2], Order)};
        const Stencil<double> from = coarse.around(cell_at(box.block, component, first));
        const Stencil<double> to = fine.around(cell_at(box.block, component, box.lower));
        if (box.thin_axis == 0) interpolate_box<0, 1, 2>(weights, box, team, from, to);
        if (box.thin_axis == 1) interpolate_box<1, 0, 2>(weights, box, team, from, to);
        if (box.thin_axis == 2) interpolate_box<2, 0, 1>(weights, box, team, from, to);
      });
}

constexpr int widest_fine_row = 2 * largest_restricted_box.v[0] + 8;
using HalvedAlongZ = Planes<2 * largest_restricted_box.v[1] + 6, widest_fine_row>;
using HalvedAlongY = Planes<largest_restricted_box.v[1], widest_fine_row>;
constexpr int first_stage_scratch = largest_restricted_box.v[2] * HalvedAlongZ::plane;
constexpr int restriction_scratch = first_stage_scratch + largest_restricted_box.v[2] * HalvedAlongY::plane;

// The stencils are centred where the box's reach allows, and shifted inwards where not.
template <int Order>
void restrict_points(const BoxList<RestrictionBox>& list, int components, const Cells<double>& fine,
                     const Cells<double>& coarse) {
  const Weights<Order, Order + 1> weights(0.5, 1);
  for_each_box<restriction_scratch>(
      "cttk::restrict_points", list, components,
      KOKKOS_LAMBDA(const RestrictionBox& box, int component, const BoxTeam& team) {
        const auto first_point = [&](int axis, int n) {
          const int centred = 2 * (box.lower[axis] + n) - Order / 2;
          const int least = box.first_fine[axis], most = box.end_fine[axis] - (Order + 2);
          const int not_too_far = centred > most ? most : centred;  // nested, these would stop vectorisation
          return not_too_far < least ? least : not_too_far;
        };
        const auto row = [&](int axis, int n) { return 2 * (box.lower[axis] + n) - first_point(axis, n); };
        const auto span = [&](int axis) {
          return first_point(axis, box.size[axis] - 1) + Order + 2 - first_point(axis, 0);
        };
        const Int3 corner{first_point(0, 0), first_point(1, 0), 0};
        const Stencil<double> from = fine.around(cell_at(box.block, component, corner));
        const Stencil<double> to = coarse.around(cell_at(box.block, component, box.lower));
        const HalvedAlongZ half{team.scratch};
        const HalvedAlongY quarter{team.scratch + first_stage_scratch};
        team.each({span(0), span(1), box.size[2]}, [&](const Int3& at) {
          const int first = first_point(2, at[2]);
          half(at[0], at[1], at[2]) =
              weights.apply(row(2, at[2]), [&](int m) { return from(at[0], at[1], first + m); });
        });
        team.each({span(0), box.size[1], box.size[2]}, [&](const Int3& at) {
          const int first = first_point(1, at[1]) - corner[1];
          quarter(at[0], at[1], at[2]) =
              weights.apply(row(1, at[1]), [&](int m) { return half(at[0], first + m, at[2]); });
        });
        // With x outermost, the weights stay the same within a row.
        team.each<8>({box.size[1], box.size[2], box.size[0]}, [&](const Int3& at) {
          const int first = first_point(0, at[2]) - corner[0];
          to(at[2], at[0], at[1]) =
              weights.apply(row(0, at[2]), [&](int m) { return quarter(first + m, at[0], at[1]); });
        });
      });
}

}  // namespace

void interpolate_boxes(int order, const BoxList<InterpolationBox>& list, int components,
                       const Cells<double>& coarse, const Cells<double>& fine) {
  with_order(order, [&](auto p) { interpolate<decltype(p)::value>(list, components, coarse, fine); });
}

void restrict_boxes(int order, const BoxList<RestrictionBox>& list, int components, const Cells<double>& fine,
                    const Cells<double>& coarse) {
  with_order(order, [&](auto p) { restrict_points<decltype(p)::value>(list, components, fine, coarse); });
}

}  // namespace cttk
