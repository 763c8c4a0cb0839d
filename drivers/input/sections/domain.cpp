#include <fmt/format.h>

#include <cmath>

#include "drivers/input/sections/sections.hpp"

namespace cttk::input {
namespace {

using Faces = std::array<std::array<Face, 2>, 3>;

std::optional<Face> read_face(const Entry& entry) {
  return entry.choice<Face>({face_names.begin(), face_names.end()});
}

// A face's own key beats its axis's, which beats the default.
Faces read_faces(const Entry& boundary) {
  Faces faces{};
  if (!boundary.is<Setting::Table>()) {
    const Face all = read_face(boundary).value_or(Face::periodic);
    faces.fill({all, all});
    return faces;
  }
  const Section table(boundary);
  const Entry fallback = table.find("default");
  const std::optional<Face> default_face = read_face(fallback);
  for (int axis = 0; axis < 3; ++axis) {
    const std::string name{"xyz"[axis]};
    const Entry both = table.find(name);
    const std::optional<Face> axis_face = both ? read_face(both) : default_face;
    int known = 0;
    for (int side = 0; side < 2; ++side) {
      const Entry own = table.find(name + (side == 0 ? "_lower" : "_upper"));
      if (!own && !both && !fallback)
        own.refuse("this face has no condition; give it one, or give a default");
      if (const std::optional<Face> face = own ? read_face(own) : axis_face) {
        faces[axis][side] = *face;
        ++known;
      }
    }
    if (known == 2 && (faces[axis][0] == Face::periodic) != (faces[axis][1] == Face::periodic)) {
      boundary.refuse(
          fmt::format("{0} is periodic on one side only; set both with {0} = \"periodic\"", name));
    }
  }
  return faces;
}

void check_extent(const Entry& upper, const Real3& from, const Real3& to) {
  for (int axis = 0; axis < 3; ++axis) {
    const double length = to[axis] - from[axis];
    if (length <= 0) {
      upper.refuse(fmt::format("must lie above domain.lower, but along {} the box goes from {} to {}",
                               "xyz"[axis], from[axis], to[axis]));
    } else if (length < 1e-60 || length > 1e60 || length < 1e-9 * std::abs(to[axis])) {
      upper.refuse(
          fmt::format("the side along {} is {}; the limits are 1e-60 and 1e60, and 1e-9 of its distance "
                      "from the origin",
                      "xyz"[axis], length));
    }
  }
}

}  // namespace

Box read_domain(const Section& domain) {
  Report& report = domain.context().report;
  const std::size_t earlier = report.mistakes();
  const Entry upper_entry = domain.require("upper"), cells_entry = domain.require("cells");
  const std::optional<Real3> lower = domain.require("lower").vector(), upper = upper_entry.vector();
  if (lower && upper) check_extent(upper_entry, *lower, *upper);
  const std::optional<Int3> cells = cells_entry.per_axis(1, max_cells_per_axis);
  const Faces faces = read_faces(domain.require("boundary"));
  if (!lower || !upper || !cells || report.mistakes() > earlier) return std::nullopt;

  const Domain box{*lower, *upper, *cells, faces};
  for (int axis = 0; axis < 3; ++axis) {
    if (box.periodic(axis) || box.cells[axis] >= min_cells_between_faces) continue;
    cells_entry.refuse(
        fmt::format("{} cells along {} are too few: an axis that is not periodic needs at least {}",
                    box.cells[axis], "xyz"[axis], min_cells_between_faces));
  }
  if (!box.closed() && !box.isolated()) {
    domain.find("boundary")
        .warn(
            "open faces together with a periodic or doubly reflective axis: the slice is not "
            "asymptotically flat, and has no ADM mass, momentum or spin");
  }
  return box;
}

}  // namespace cttk::input
