#include "kernels/multigrid/transfers.hpp"

#include "kernels/loop/loop.hpp"

namespace cttk {
namespace {

constexpr Int3 every_axis{2, 2, 2};

// The value a quarter of the way from `near` to `far`.
KOKKOS_FORCEINLINE_FUNCTION float quarter(float near, float far) { return near + 0.25F * (far - near); }

// The same along x and y, for the neighbours di and dj away.
KOKKOS_FORCEINLINE_FUNCTION float bilinear(const Stencil<float>& c, int di, int dj, int k) {
  return quarter(quarter(c(0, 0, k), c(0, dj, k)), quarter(c(di, 0, k), c(di, dj, k)));
}

// The two fine cells between coarse columns 0 and 1, on the fine row (j, k) of the four between the coarse
// rows.
template <bool Add>
KOKKOS_FORCEINLINE_FUNCTION void prolong_pair(const float (&c)[2][2][2], int j, int k,
                                              const Stencil<float>& f) {
  const float left =
      quarter(quarter(c[k][j][0], c[1 - k][j][0]), quarter(c[k][1 - j][0], c[1 - k][1 - j][0]));
  const float right =
      quarter(quarter(c[k][j][1], c[1 - k][j][1]), quarter(c[k][1 - j][1], c[1 - k][1 - j][1]));
  f(0, j, k) = Add ? f(0, j, k) + quarter(left, right) : quarter(left, right);
  f(1, j, k) = Add ? f(1, j, k) + quarter(right, left) : quarter(right, left);
}

template <bool Add>
void prolong(const Extent& coarse_extent, const Int3& ratio, const Cells<float>& coarse,
             const Cells<float>& fine) {
  if (ratio == every_axis) {
    // Eight coarse centres enclose eight fine ones.
    Extent corners = coarse_extent.grown(1);
    corners.size = corners.size - Int3{1, 1, 1};
    for_each_cell<9>("cttk::prolong", corners,
                     KOKKOS_LAMBDA(const Cell& cell) {
                       const Stencil<float> s = coarse.around(cell);
                       const float c[2][2][2] = {{{s(0, 0, 0), s(1, 0, 0)}, {s(0, 1, 0), s(1, 1, 0)}},
                                                 {{s(0, 0, 1), s(1, 0, 1)}, {s(0, 1, 1), s(1, 1, 1)}}};
                       const Stencil<float> f = fine.around(cell.moved_to(2 * cell.index() + Int3{1, 1, 1}));
                       prolong_pair<Add>(c, 0, 0, f);
                       prolong_pair<Add>(c, 1, 0, f);
                       prolong_pair<Add>(c, 0, 1, f);
                       prolong_pair<Add>(c, 1, 1, f);
                     },
                     {{coarse, 1}, {fine, 1, 2}, {fine, 2, 2}});
    return;
  }
  Extent fine_extent = coarse_extent;
  fine_extent.size = ratio * coarse_extent.size;
  for_each_cell(
      "cttk::prolong_some_axes", fine_extent.grown(1), KOKKOS_LAMBDA(const Cell& cell) {
        Int3 parent = cell.index();
        Int3 towards{};
        for (int axis = 0; axis < 3; ++axis) {
          if (ratio[axis] == 1) continue;
          towards[axis] = 2 * (parent[axis] & 1) - 1;
          parent[axis] >>= 1;
        }
        const Stencil<float> c = coarse.around(cell.moved_to(parent));
        fine(cell) = (Add ? fine(cell) : 0) + quarter(bilinear(c, towards[0], towards[1], 0),
                                                      bilinear(c, towards[0], towards[1], towards[2]));
      });
}

}  // namespace

void restrict_mean(const Extent& coarse_extent, const Int3& ratio, float factor, const Cells<float>& fine,
                   const Cells<float>& coarse) {
  const float weight = factor / 8;
  if (ratio == every_axis) {
    for_each_cell<8>("cttk::restrict", coarse_extent,
                     KOKKOS_LAMBDA(const Cell& cell) {
                       const Stencil<float> f = fine.around(cell.moved_to(2 * cell.index()));
                       coarse(cell) = weight * (((f(0, 0, 0) + f(0, 1, 0)) + (f(0, 0, 1) + f(0, 1, 1))) +
                                                ((f(1, 0, 0) + f(1, 1, 0)) + (f(1, 0, 1) + f(1, 1, 1))));
                     },
                     {{fine, 0, 2}, {fine, 1, 2}, coarse});
    return;
  }
  for_each_cell(
      "cttk::restrict_some_axes", coarse_extent, KOKKOS_LAMBDA(const Cell& cell) {
        const Stencil<float> f = fine.around(cell.moved_to(ratio * cell.index()));
        const Int3 d = ratio - Int3{1, 1, 1};
        coarse(cell) = weight * (f(0, 0, 0) + f(0, d[1], 0) + f(0, 0, d[2]) + f(0, d[1], d[2]) +
                                 f(d[0], 0, 0) + f(d[0], d[1], 0) + f(d[0], 0, d[2]) + f(d[0], d[1], d[2]));
      });
}

void prolong_linear(const Extent& coarse_extent, const Int3& ratio, const Cells<float>& coarse,
                    const Cells<float>& fine) {
  prolong<false>(coarse_extent, ratio, coarse, fine);
}

void add_prolonged(const Extent& coarse_extent, const Int3& ratio, const Cells<float>& coarse,
                   const Cells<float>& fine) {
  prolong<true>(coarse_extent, ratio, coarse, fine);
}

}  // namespace cttk
