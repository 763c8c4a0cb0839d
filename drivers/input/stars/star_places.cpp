#include <fmt/format.h>

#include <algorithm>

#include "drivers/input/stars/stars.hpp"

namespace cttk::input {
namespace {

double magnitude(const Real3& a) { return std::sqrt(dot(a, a)); }
double mirror_plane(const Domain& box, int axis) { return box.face_position(axis, box.mirror_side(axis)); }

// Positions may come from formulas.
double rounding_in(const Domain& box) { return 1e-13 * magnitude(box.upper - box.lower); }

void snap_to_mirrors(ListedStar& listed, const Domain& box) {
  PlacedStar& star = listed.star;
  for (int axis = 0; axis < 3; ++axis) {
    if (box.mirror_side(axis) < 0 ||
        std::abs(star.position[axis] - mirror_plane(box, axis)) > rounding_in(box))
      continue;
    star.position[axis] = mirror_plane(box, axis);
    if (std::abs(star.velocity[axis]) > 1e-13) {
      listed.table.refuse(
          fmt::format("lacks the symmetry of the reflective plane {} = {} on which it lies: its "
                      "velocity must lie in the plane; otherwise solve in the whole box",
                      "xyz"[axis], star.position[axis]));
    }
    star.velocity[axis] = 0;
  }
}

bool lies_in(const Domain& box, const Real3& x) {
  for (int axis = 0; axis < 3; ++axis)
    if (x[axis] < box.lower[axis] || x[axis] > box.upper[axis]) return false;
  return true;
}

// Its phase and its sense of turning may differ: the fields' parities are checked with all other profiles'.
bool can_stand_for(const PlacedStar& given, const PlacedStar& image, const Domain& box) {
  return given.isolated == image.isolated && magnitude(given.position - image.position) <= rounding_in(box) &&
         magnitude(given.velocity - image.velocity) <= 1e-13;
}

}  // namespace

std::vector<ListedStar> stars_with_images(std::vector<ListedStar> listed, const Domain& box) {
  std::vector<ListedStar> all, outside;
  for (ListedStar& one : listed) {
    snap_to_mirrors(one, box);
    (lies_in(box, one.star.position) ? all : outside).push_back(one);
  }
  for (int axis = 0; axis < 3; ++axis) {
    for (std::size_t n = 0, count = all.size(); box.mirror_side(axis) >= 0 && n < count; ++n) {
      ListedStar image = all[n];
      PlacedStar& star = image.star;
      if (star.position[axis] == mirror_plane(box, axis)) continue;
      star.position[axis] = 2 * mirror_plane(box, axis) - star.position[axis];
      star.velocity[axis] *= -1;
      star.image = true;
      const auto given = std::find_if(outside.begin(), outside.end(), [&](const ListedStar& one) {
        return can_stand_for(one.star, star, box);
      });
      if (given != outside.end()) {
        star.phase = given->star.phase;
        star.antistar = given->star.antistar;
        outside.erase(given);
      }
      all.push_back(image);
    }
  }
  for (const auto& [table, star] : outside) {
    table.find("position")
        .refuse(fmt::format(
            "({}, {}, {}) is outside the box, and the star is not the image of another in a reflective face",
            star.position[0], star.position[1], star.position[2]));
  }
  return all;
}

void check_clearances(const std::vector<ListedStar>& stars, const std::vector<DistantHole>& holes,
                      const Domain& box) {
  for (std::size_t n = 0; n < stars.size() && !stars[n].star.image; ++n) {
    const PlacedStar& star = stars[n].star;
    const Entry position = stars[n].table.find("position");
    const double radius = star.isolated->properties.isotropic_radius;
    for (int face = 0; face < 6; ++face) {
      const double plane = box.face_position(face / 2, face % 2);
      if (!is_open(box.faces[face / 2][face % 2]) || std::abs(star.position[face / 2] - plane) > radius)
        continue;
      position.refuse(
          fmt::format("the star, of coordinate radius {:.4g}, crosses the open boundary at {} = {:g}; "
                      "enlarge the box",
                      radius, "xyz"[face / 2], plane));
      break;
    }
    double gap = HUGE_VAL;
    for (std::size_t other = n + 1; other < stars.size(); ++other) {
      gap = std::min(gap, magnitude(stars[other].star.position - star.position) - radius -
                              stars[other].star.isolated->properties.isotropic_radius);
    }
    for (const DistantHole& hole : holes) {
      const double separation = magnitude(hole.position - star.position);
      if (separation < hole.mass) position.refuse("the star's centre is on a hole's horizon, or too near it");
      gap = std::min(gap, separation - radius - hole.mass / 2);
    }
    if (gap < 0) {
      position.warn(
          fmt::format("the star, of coordinate radius {:.4g}, overlaps another body by {:.3g}: the "
                      "constraints will hold, but it is not in equilibrium",
                      radius, -gap));
    }
  }
}

}  // namespace cttk::input
