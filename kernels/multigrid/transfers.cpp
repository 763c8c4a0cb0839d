#include "kernels/multigrid/transfers.hpp"

#include "kernels/loop/colours.hpp"
#include "kernels/loop/loop.hpp"
#include "kernels/multigrid/prolong_cube.hpp"

namespace cttk {
namespace {

// A quarter of the way to the neighbours di and dj away.
KOKKOS_FORCEINLINE_FUNCTION float bilinear(const Stencil<float>& c, int di, int dj, int k) {
  return quarter(quarter(c(0, 0, k), c(0, dj, k)), quarter(c(di, 0, k), c(di, dj, k)));
}

void prolong_some_axes(const Extent& fine_extent, const Prolongation& prolongation,
                       const Cells<float>& fine) {
  for_each_cell(
      "cttk::prolong_some_axes", fine_extent.grown(1), KOKKOS_LAMBDA(const Cell& cell) {
        Int3 parent = cell.index();
        Int3 towards{};
        for (int axis = 0; axis < 3; ++axis) {
          if (prolongation.ratio[axis] == 1) continue;
          towards[axis] = 2 * (parent[axis] & 1) - 1;
          parent[axis] >>= 1;
        }
        const Stencil<float> c = prolongation.coarse.around(cell.moved_to(parent));
        fine(cell) =
            (prolongation.adds ? fine(cell) : 0) +
            quarter(bilinear(c, towards[0], towards[1], 0), bilinear(c, towards[0], towards[1], towards[2]));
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

void prolong(const Extent& fine_extent, const Prolongation& prolongation, const Cells<float>& fine) {
  if (prolongation.ratio != every_axis || prolongation.adds)
    return prolong_some_axes(fine_extent, prolongation, fine);
  for_each_cell<9>("cttk::prolong", cubes_of(fine_extent), ProlongCube<false>{prolongation.coarse, fine},
                   {{prolongation.coarse, 1}, {fine, 1, 2}, {fine, 2, 2}});
}

}  // namespace cttk
