#include "kernels/halo/boundary.hpp"

#include <cmath>

#include "kernels/halo/box_copy.hpp"
#include "kernels/loop/loop.hpp"

namespace cttk {
namespace {

// The ghosts of one box and component.
template <class T>
struct Beyond {
  const GhostBox& box;
  const FaceRule* rules;  // of this component
  Stencil<T> f;           // at the box's first cell
  Real3 spacing;          // zero along the axes that do not count for r

  KOKKOS_FORCEINLINE_FUNCTION const FaceRule& rule(int axis) const {
    return rules[2 * axis + (box.outwards[axis] > 0 ? 1 : 0)];
  }

  // The value at an offset from the first cell, by the rules of the axes up to `Axis`. x is its position.
  template <int Axis>
  KOKKOS_FORCEINLINE_FUNCTION double value(Int3 at, Real3 x) const {
    if constexpr (Axis < 0) {
      return f(at[0], at[1], at[2]);
    } else {
      const int outwards = box.outwards[Axis];
      if (outwards == 0) return value<Axis - 1>(at, x);
      const FaceRule& face = rule(Axis);
      const int ghost = outwards * (box.lower[Axis] + at[Axis] - box.last_inside[Axis]) - 1;
      const int index = at[Axis];
      const double along = x[Axis], r2 = dot(x, x);
      double sum = 0;
      for (int m = face.first[ghost]; m < face.end[ghost]; ++m) {
        const int n = -outwards * (ghost + 1 + m);
        at[Axis] = index + n;
        x[Axis] = along + n * spacing[Axis];
        sum += face.weights[ghost][m] * (face.falls_off ? std::sqrt(dot(x, x)) : 1) * value<Axis - 1>(at, x);
      }
      return face.falls_off ? sum / std::sqrt(r2) : sum;
    }
  }
};

}  // namespace

template <class T>
void fill_beyond_faces(const BoxList<GhostBox>& list, int components, const FaceRule* rules,
                       const Geometry& geometry, const FallOff& fall_off, const Cells<T>& field) {
  for_each_box(
      "cttk::boundary", list, components,
      KOKKOS_LAMBDA(const GhostBox& box, int component, const BoxTeam& team) {
        const Cell first = cell_at(box.block, component, box.lower);
        const Beyond<T> beyond{box, rules + 6 * component, field.around(first),
                               fall_off.counts * geometry.spacing_at(first)};
        const Stencil<T>& f = beyond.f;
        T sign = 1;
        Int3 image{}, step{1, 1, 1};
        for (int axis = 0; axis < 3; ++axis) {
          if (box.outwards[axis] == 0) continue;
          sign *= static_cast<T>(beyond.rule(axis).mirror);
          image[axis] = 2 * (box.last_inside[axis] - box.lower[axis]) + box.outwards[axis];
          step[axis] = -1;
        }
        if (sign != 0) {
          team.each<1, 2>(box.size, [&](const Int3& at) {
            const Int3 from = image + step * at;
            f(at[0], at[1], at[2]) = sign * f(from[0], from[1], from[2]);
          });
          return;
        }
        const Real3 corner = fall_off.counts * (geometry.position(first) - fall_off.centre);
        team.each(box.size, [&](const Int3& at) {
          const Real3 x = corner + Real3{1.0 * at[0], 1.0 * at[1], 1.0 * at[2]} * beyond.spacing;
          f(at[0], at[1], at[2]) = static_cast<T>(beyond.template value<2>(at, x));
        });
      });
}

template void fill_beyond_faces(const BoxList<GhostBox>&, int, const FaceRule*, const Geometry&,
                                const FallOff&, const Cells<float>&);
template void fill_beyond_faces(const BoxList<GhostBox>&, int, const FaceRule*, const Geometry&,
                                const FallOff&, const Cells<double>&);

}  // namespace cttk
