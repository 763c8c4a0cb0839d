#include "kernels/multigrid/smoother.hpp"

#include "kernels/loop/sweep.hpp"
#include "kernels/multigrid/prolong_cube.hpp"

namespace cttk {
namespace {

// Black cells that see a block's ghosts from before the red half bear less of it, and a line of cells none.
float over_relaxation(const SmootherGrid& grid, Colours colours) {
  if (grid.is_line()) return 1;
  return colours == Colours::both ? 1.12F : 1.2F;
}

struct SevenPoint {
  float y, z, centre;
  float diagonal;  // less than the centre's weight if x is flat: that term then cancels, but is not left out

  explicit SevenPoint(const SmootherGrid& grid)
      : y(weight(grid, 1)),
        z(weight(grid, 2)),
        centre(2 * (1 + y + z)),
        diagonal(grid.flat[0] != 0 && y + z > 0 ? 2 * (y + z) : centre) {}

  static float weight(const SmootherGrid& grid, int axis) {
    const double ratio = grid.spacing[0] / grid.spacing[axis];
    return grid.flat[axis] != 0 ? 0 : static_cast<float>(ratio * ratio);
  }

  KOKKOS_FORCEINLINE_FUNCTION float neighbours(const Stencil<float>& e) const {
    return (e(-1, 0, 0) + e(1, 0, 0)) + y * (e(0, -1, 0) + e(0, 1, 0)) + z * (e(0, 0, -1) + e(0, 0, 1));
  }
};

// Calls run(the foremost plane of e that is touched, the body that starts e if there is one).
template <class Run>
void with_start(const Extent& extent, const Sweep& sweep, const Cells<float>& e, const Run& run) {
  if (sweep.start && sweep.start->ratio == every_axis) {
    if (sweep.start->adds) return run(3, ProlongCube<true>{sweep.start->coarse, e});
    return run(3, ProlongCube<false>{sweep.start->coarse, e});
  }
  if (sweep.start) prolong(extent, *sweep.start, e);
  run(1);
}

}  // namespace

void smooth(const Extent& extent, const SmootherGrid& grid, const Cells<float>& e, const Cells<float>& r,
            const Sweep& sweep) {
  const SevenPoint laplacian(grid);
  const float weight = over_relaxation(grid, sweep.colours) / laplacian.diagonal;
  const float own_weight = weight * laplacian.centre;
  const auto step = KOKKOS_LAMBDA(const Cell& cell) {
    return weight * (laplacian.neighbours(e.around(cell)) - r(cell)) - own_weight * e(cell);
  };
  with_start(extent, sweep, e, [&](int lead, const auto&... start) {
    sweep_red_black("cttk::smooth", extent, sweep.colours, e, step, {{e, lead}, r}, start...);
  });
}

void smooth(const Extent& extent, const SmootherGrid& grid, const Cells<float>& e, const Cells<float>& r,
            const Cells<float>& q, const Sweep& sweep) {
  const SevenPoint laplacian(grid);
  const float omega = over_relaxation(grid, sweep.colours);
  const auto step = KOKKOS_LAMBDA(const Cell& cell) {
    // Over-relaxation fades where q dominates: there one plain step is exact.
    const float centre = laplacian.centre + q(cell);
    return (laplacian.neighbours(e.around(cell)) - r(cell) - centre * e(cell)) /
           (laplacian.diagonal * (1 / omega) + q(cell));
  };
  with_start(extent, sweep, e, [&](int lead, const auto&... start) {
    sweep_red_black("cttk::smooth_screened", extent, sweep.colours, e, step, {{e, lead}, r, q}, start...);
  });
}

void smooth_red_from_zero(const Extent& extent, const SmootherGrid& grid, const Cells<float>& e,
                          const Cells<float>& r, const Cells<float>& q) {
  const float damped_diagonal = SevenPoint(grid).diagonal / over_relaxation(grid, Colours::red);
  for_each_cell("cttk::smooth_from_zero", extent,
                KOKKOS_LAMBDA(const Cell& cell) {
                  const auto red = static_cast<float>((cell.i + cell.j + cell.k + 1) & 1);
                  e(cell) = -red * r(cell) / (damped_diagonal + q(cell));
                },
                {r, q, e});
}

void defect_of(const Extent& extent, const SmootherGrid& grid, const Cells<float>& e, const Cells<float>& r,
               const Cells<float>& q, const Cells<float>& defect) {
  const SevenPoint laplacian(grid);
  for_each_cell("cttk::defect", extent,
                KOKKOS_LAMBDA(const Cell& cell) {
                  defect(cell) =
                      r(cell) - laplacian.neighbours(e.around(cell)) + (laplacian.centre + q(cell)) * e(cell);
                },
                {{e, 1}, r, q, defect});
}

}  // namespace cttk
