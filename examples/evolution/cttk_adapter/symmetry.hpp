// A host's mirrors and periodic faces would turn a slice that lacks their symmetry into another one.
#pragma once

#include "slice.hpp"

namespace cttk_adapter {

enum class Face { open, mirror, periodic };

struct Domain {
  Point lower;
  Point upper;
  std::array<std::array<Face, 2>, 3> faces;  // [axis][lower or upper]
};

// Irregular, so that they lie on no other plane of symmetry.
inline std::vector<Point> probes(const Domain& domain) {
  constexpr std::array<double, 5> fractions{0.023, 0.21, 0.47, 0.56, 0.94};
  std::vector<Point> points;
  Range{{0, 0, 0}, {4, 4, 4}}.for_each([&](const Cell& cell) {
    Point& point = points.emplace_back();
    for (int axis = 0; axis < 3; ++axis)
      point[axis] = domain.lower[axis] + fractions[cell[axis]] * (domain.upper[axis] - domain.lower[axis]);
  });
  return points;
}

// Whether the metric and the curvature at the points' images across a face are those that it implies.
template <class Source>
bool has_symmetry(const Source& source, const Domain& domain, int axis, int side) {
  const bool mirror = domain.faces[axis][side] == Face::mirror;
  const double face = side == 0 ? domain.lower[axis] : domain.upper[axis];
  const double period = (side == 0 ? -1 : 1) * (domain.upper[axis] - domain.lower[axis]);
  const Columns columns(source.columns());
  std::array<double, 2> largest{}, mismatch{};
  int compared = 0;
  for (const Point& point : probes(domain)) {
    const Geometry here = columns.geometry(source.evaluate({point}).data());
    Point image = point;
    image[axis] = mirror ? 2 * face - point[axis] : point[axis] + period;
    if (!reaches(source, image)) continue;
    ++compared;
    const Geometry there = columns.geometry(source.evaluate({image}).data());
    for (int i = 0; i < 3; ++i) {
      for (int j = i; j < 3; ++j) {
        const int c = component[i][j];
        const double sign = mirror && (i == axis) != (j == axis) ? -1 : 1;
        largest = {std::max(largest[0], std::abs(here.g[c] - (i == j ? 1 : 0))),
                   std::max(largest[1], std::abs(here.k[c]))};
        mismatch = {std::max(mismatch[0], std::abs(here.g[c] - sign * there.g[c])),
                    std::max(mismatch[1], std::abs(here.k[c] - sign * there.k[c]))};
      }
    }
  }
  // A mesh that is not symmetric leaves errors that are not.
  constexpr double tolerance = 1e-3;
  constexpr double noise = 1e-9;
  return compared > 0 && mismatch[0] <= tolerance * largest[0] + noise &&
         mismatch[1] <= tolerance * largest[1] + noise / std::abs(period);
}

template <class Source>
void require_symmetries(const Source& source, const Domain& domain) {
  for (int axis = 0; axis < 3; ++axis) {
    for (int side = 0; side < 2; ++side) {
      const Face face = domain.faces[axis][side];
      if (face == Face::open || has_symmetry(source, domain, axis, side)) continue;
      refuse(std::string("the mesh's ") + (side == 0 ? "lower " : "upper ") + "xyz"[axis] + " face is " +
             (face == Face::mirror ? "a mirror" : "periodic") + ", but the solution lacks that symmetry");
    }
  }
}

}  // namespace cttk_adapter
