#include "kernels/halo/boundary.hpp"

#include <cmath>

#include "kernels/halo/box_copy.hpp"
#include "kernels/loop/loop.hpp"

namespace cttk {

template <class T>
void fill_beyond_faces(const BoxList<GhostBox>& list, int axis, int components, const FaceRule* rules,
                       const Geometry& geometry, const FallOff& fall_off, const Cells<T>& field) {
  const Int3 normal{axis == 0, axis == 1, axis == 2};
  const double spacing = geometry.spacing[axis];
  const Real3 along{1.0 * normal[0], 1.0 * normal[1], 1.0 * normal[2]};
  for_each_box_cell(
      "cttk::boundary", list, components, KOKKOS_LAMBDA(const GhostBox& box, int component, const Int3& at) {
        const FaceRule& rule = rules[6 * component + 2 * axis + box.side];
        const Cell cell = cell_at(box.block, component, box.lower + at);
        const int inwards = 1 - 2 * box.side;
        const int ghost = inwards * (box.last_inside - dot(normal, cell.index())) - 1;
        const Stencil<T> f = field.around(cell);
        double sum = 0;
        if (rule.falls_off) {
          const Real3 x = fall_off.counts * (geometry.position(cell) - fall_off.centre);
          for (int m = rule.first[ghost]; m < rule.end[ghost]; ++m) {
            const int n = inwards * (ghost + 1 + m);
            const Real3 inside = x + (n * spacing) * along;
            sum += rule.weights[ghost][m] * std::sqrt(dot(inside, inside) / dot(x, x)) * f.along(axis, n);
          }
        } else {
          for (int m = rule.first[ghost]; m < rule.end[ghost]; ++m)
            sum += rule.weights[ghost][m] * f.along(axis, inwards * (ghost + 1 + m));
        }
        f(0, 0, 0) = static_cast<T>(sum);
      });
}

template void fill_beyond_faces(const BoxList<GhostBox>&, int, int, const FaceRule*, const Geometry&,
                                const FallOff&, const Cells<float>&);
template void fill_beyond_faces(const BoxList<GhostBox>&, int, int, const FaceRule*, const Geometry&,
                                const FallOff&, const Cells<double>&);

}  // namespace cttk
