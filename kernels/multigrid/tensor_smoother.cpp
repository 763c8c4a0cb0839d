#include "kernels/multigrid/tensor_smoother.hpp"

#include "kernels/loop/sweep.hpp"

namespace cttk {
namespace {

// 4 h_A h_B (d_A (a d_B e) + d_B (a d_A e))
template <int A, int B>
KOKKOS_FORCEINLINE_FUNCTION float cross_term(const Stencil<float>& a, const Stencil<float>& e) {
  constexpr int x = (A == 0) + (B == 0), y = (A == 1) + (B == 1), z = (A == 2) + (B == 2);
  constexpr int u = (A == 0) - (B == 0), v = (A == 1) - (B == 1), w = (A == 2) - (B == 2);
  const float both = e(x, y, z), neither = e(-x, -y, -z), first = e(u, v, w), second = e(-u, -v, -w);
  return a.along(A, 1) * (both - first) + a.along(A, -1) * (neither - second) +
         a.along(B, 1) * (both - second) + a.along(B, -1) * (neither - first);
}

// Adds twice the flux through a cell's two faces along an axis, and twice their coefficients.
template <int Axis>
KOKKOS_FORCEINLINE_FUNCTION void add_faces(float weight, const Stencil<float>& a, const Stencil<float>& e,
                                           float& flux, float& diagonal) {
  const float below = weight * (a(0, 0, 0) + a.along(Axis, -1)),
              above = weight * (a(0, 0, 0) + a.along(Axis, 1));
  flux += below * (e.along(Axis, -1) - e(0, 0, 0)) + above * (e.along(Axis, 1) - e(0, 0, 0));
  diagonal += below + above;
}

float axis_scale(const SmootherGrid& grid, int axis) {
  return grid.flat[axis] != 0 ? 0 : static_cast<float>(grid.spacing[0] / grid.spacing[axis]);
}

// The tensor is the same for all components of e.
Cells<float> for_all_components(Cells<float> a, int component) {
  a = a.from_component(component);
  a.component_stride = 0;
#ifdef KOKKOS_ENABLE_DEBUG_BOUNDS_CHECK
  a.bounds.components = 8;
#endif
  return a;
}

KOKKOS_FORCEINLINE_FUNCTION int within(int index, int size) {
  return index < 0 ? 0 : index < size ? index : size - 1;
}

}  // namespace

void subtract_cross_terms(const Extent& extent, const SmootherGrid& grid, const Cells<float>& a,
                          const Cells<float>& e, const Cells<float>& r, const Cells<float>& rest) {
  const float x = axis_scale(grid, 0) / 2, y = axis_scale(grid, 1) / 2, z = axis_scale(grid, 2) / 2;
  const Cells<float> xy = for_all_components(a, 1), xz = for_all_components(a, 2),
                     yz = for_all_components(a, 4);
  for_each_cell<16>(
      "cttk::cross_terms", extent, KOKKOS_LAMBDA(const Cell& cell) {
        const Stencil<float> f = e.around(cell);
        rest(cell) = r(cell) - x * y * cross_term<0, 1>(xy.around(cell), f) -
                     x * z * cross_term<0, 2>(xz.around(cell), f) -
                     y * z * cross_term<1, 2>(yz.around(cell), f);
      });
}

void smooth_diagonal_terms(const Extent& extent, const SmootherGrid& grid, const Cells<float>& a,
                           const Cells<float>& e, const Cells<float>& rest, const Cells<float>& q) {
  const auto weight = [&](int axis) { return axis_scale(grid, axis) * axis_scale(grid, axis) / 2; };
  const float x = weight(0), y = weight(1), z = weight(2);
  const Cells<float> xx = for_all_components(a, 0), yy = for_all_components(a, 3),
                     zz = for_all_components(a, 5);
  sweep_red_black(
      "cttk::smooth_tensor", extent, Colours::both, e, KOKKOS_LAMBDA(const Cell& cell) {
        const Stencil<float> f = e.around(cell);
        float flux = -rest(cell) - q(cell) * f(0, 0, 0), diagonal = q(cell);
        add_faces<0>(x, xx.around(cell), f, flux, diagonal);
        add_faces<1>(y, yy.around(cell), f, flux, diagonal);
        add_faces<2>(z, zz.around(cell), f, flux, diagonal);
        return flux / diagonal;
      });
}

void extend_to_ghosts(const Extent& extent, const Cells<float>& a) {
  const Int3 size = extent.size;
  for_each_cell(
      "cttk::extend", extent.grown(1), KOKKOS_LAMBDA(const Cell& cell) {
        const Int3 nearest{within(cell.i, size[0]), within(cell.j, size[1]), within(cell.k, size[2])};
        if (nearest != cell.index()) a(cell) = a(cell.moved_to(nearest));
      });
}

}  // namespace cttk
