#include "kernels/halo/boundary.hpp"

#include <cmath>

#include "kernels/halo/box_copy.hpp"
#include "kernels/loop/loop.hpp"

namespace cttk {
namespace {

// The ghosts beyond one face, whose normal is along A. Offsets are along B, C and the outward normal.
template <int A, class T>
struct Beyond {
  static constexpr int B = A == 0 ? 1 : 0, C = A == 2 ? 1 : 2;

  Stencil<T> f;  // at the first ghost
  Int3 size;
  int outwards;
  // Zero along the axes that do not count for r. In widths of a cell, so that r times a float fits a float
  // in any unit of length.
  Real3 corner, spacing;

  KOKKOS_FORCEINLINE_FUNCTION T& value(const Int3& at, int layer) const {
    const int a = outwards * layer;
    return f(A == 0 ? a : at[0], A == 0 ? at[0] : A == 1 ? a : at[1], A == 2 ? a : at[1]);
  }

  KOKKOS_FORCEINLINE_FUNCTION double r(const Int3& at, int layer) const {
    const double a = corner[A] + outwards * layer * spacing[A], b = corner[B] + at[0] * spacing[B],
                 c = corner[C] + at[1] * spacing[C];
    return std::sqrt(b * b + (a * a + c * c));
  }

  KOKKOS_FORCEINLINE_FUNCTION void fill(const FaceRule& rule, const BoxTeam& team) const {
    if (rule.mirror != 0) {
      const auto sign = static_cast<T>(rule.mirror);
      return team.each(size, [&](const Int3& at) { value(at, at[2]) = sign * value(at, -1 - at[2]); });
    }
    team.each(size, [&](const Int3& at) { value(at, at[2]) = 0; });
    for (int m = 0; m < rule.points; ++m) {
      const auto term = [&](const Int3& at) { return rule.weights[at[2]][m] * value(at, -1 - m); };
      if (rule.falls_off)
        team.each(size,
                  [&](const Int3& at) { value(at, at[2]) += static_cast<T>(r(at, -1 - m) * term(at)); });
      else
        team.each(size, [&](const Int3& at) { value(at, at[2]) += static_cast<T>(term(at)); });
    }
    if (rule.falls_off)
      team.each(size, [&](const Int3& at) { value(at, at[2]) /= static_cast<T>(r(at, at[2])); });
  }
};

template <class T>
struct FillBeyondFaces {
  const FaceRule* rules;
  Geometry geometry;
  FallOff fall_off;
  Cells<T> field;

  // Beyond the faces of earlier axes too, whose ghosts are known by now.
  template <int A>
  KOKKOS_FORCEINLINE_FUNCTION void along(const GhostBox& box, int component, const BoxTeam& team) const {
    using Face = Beyond<A, T>;
    Int3 lower = box.lower, size = box.size;
    for (int later = A + 1; later < 3; ++later) {
      lower[later] += box.below[later];
      size[later] -= box.below[later] + box.above[later];
    }
    for (int side = 0; side < 2; ++side) {
      const int layers = side == 0 ? box.below[A] : box.above[A];
      if (layers == 0) continue;
      lower[A] = box.lower[A] + (side == 0 ? layers - 1 : box.size[A] - layers);
      const Cell first = cell_at(box.block, component, lower);
      const Real3 h = geometry.spacing_at(first), scale = (1 / h[0]) * fall_off.counts;
      const Face face{field.around(first),
                      {size[Face::B], size[Face::C], layers},
                      2 * side - 1,
                      scale * (geometry.position(first) - fall_off.centre),
                      scale * h};
      face.fill(rules[6 * component + 2 * A + side], team);
    }
  }

  KOKKOS_FORCEINLINE_FUNCTION void operator()(const GhostBox& box, int component, const BoxTeam& team) const {
    along<0>(box, component, team);
    along<1>(box, component, team);
    along<2>(box, component, team);
  }
};

}  // namespace

template <class T>
void fill_beyond_faces(const BoxList<GhostBox>& list, int components, const FaceRule* rules,
                       const Geometry& geometry, const FallOff& fall_off, const Cells<T>& field) {
  for_each_box("cttk::boundary", list, components, FillBeyondFaces<T>{rules, geometry, fall_off, field});
}

template void fill_beyond_faces(const BoxList<GhostBox>&, int, const FaceRule*, const Geometry&,
                                const FallOff&, const Cells<float>&);
template void fill_beyond_faces(const BoxList<GhostBox>&, int, const FaceRule*, const Geometry&,
                                const FallOff&, const Cells<double>&);

}  // namespace cttk
