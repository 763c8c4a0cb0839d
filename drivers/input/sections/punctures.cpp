#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "drivers/input/puncture_images.hpp"
#include "drivers/input/sections/sections.hpp"

namespace cttk::input {
namespace {

struct Listed {
  Section table;
  PunctureInput input;
};

// Up to rounding, since positions may come from formulas.
bool same(const Real3& a, const Real3& b, double scale) { return length(a - b) <= 1e-13 * scale; }
bool same_place(const Puncture& a, const Puncture& b, const Domain& box) {
  Real3 gap = a.position - b.position;
  for (int axis = 0; axis < 3; ++axis)
    if (box.periodic(axis)) gap[axis] = std::remainder(gap[axis], box.length(axis));
  return same(gap, {}, length(box.upper - box.lower));
}
bool same_motion(const Puncture& a, const Puncture& b) {
  return same(a.momentum, b.momentum, length(a.momentum)) && same(a.spin, b.spin, length(a.spin));
}

std::optional<PunctureInput> read_puncture(const Section& table) {
  const Entry bare = table.find("bare_mass"), target = table.find("target_mass");
  const Entry horizon = table.find("horizon_mass");
  if (bare && target) table.refuse("give bare_mass or target_mass, not both");
  if (horizon && (bare || target)) table.refuse("give horizon_mass or another mass, not both");
  if (table && !bare && !target && !horizon)
    table.refuse("a puncture needs a bare_mass or a target_mass, or a horizon_mass");
  const std::optional<double> bare_mass = bare.positive();
  const std::optional<double> target_mass = (horizon ? horizon : target).positive();
  const std::optional<Real3> position = table.require("position").vector();
  const std::optional<Real3> momentum = table.get_three("momentum", {}).vector();
  const std::optional<Real3> spin = table.get_three("spin", {}).vector();
  const bool kerr = table.find("kind").choice<int>({"bowen_york", "kerr"}) == 1;
  if (!position || !momentum || !spin) return std::nullopt;
  const double mass = bare_mass.value_or(target_mass.value_or(1));
  if (kerr && length(*spin) >= mass * mass)
    table.find("spin").refuse(
        fmt::format("is {:.6g} times the mass squared, and a Kerr hole's must stay below the limit of 1",
                    length(*spin) / (mass * mass)));
  return PunctureInput{{*position, mass, *momentum, *spin}, target_mass, static_cast<bool>(horizon), kerr};
}

// Moves a puncture that is within rounding of a mirror onto it, where it must be its own image.
void settle_on_mirrors(Listed& listed, const Domain& box) {
  Puncture& hole = listed.input.hole;
  for (int face = 0; face < 6; ++face) {
    const int axis = face / 2;
    if (box.faces[axis][face % 2] != Face::reflective) continue;
    const double plane = box.face_position(axis, face % 2);
    const Puncture image = mirrored(hole, axis, plane);
    if (!same_place(hole, image, box)) continue;
    hole.position[axis] = plane;
    if (same_motion(hole, image)) continue;
    listed.table.refuse(fmt::format(
        "lacks the symmetry of the reflective plane {0} = {1} on which it lies: its momentum must lie in the "
        "plane, and its spin along {0}; otherwise solve in the whole box",
        "xyz"[axis], plane));
  }
}

bool inside(const Real3& x, const Domain& box) {
  for (int axis = 0; axis < 3; ++axis) {
    if (x[axis] < box.lower[axis] || x[axis] > box.upper[axis]) return false;
    for (int side = 0; side < 2; ++side)
      if (is_open(box.faces[axis][side]) && x[axis] == box.face_position(axis, side)) return false;
  }
  return true;
}

bool is_image(const PunctureInput& outside, const PunctureInput& kept, const Domain& box) {
  const std::vector<PunctureImage> images = with_images(box, {kept.hole}, HUGE_VAL);
  return outside.target_mass == kept.target_mass && outside.hole.bare_mass == kept.hole.bare_mass &&
         outside.at_horizon == kept.at_horizon && outside.kerr == kept.kerr &&
         std::any_of(images.begin(), images.end(), [&](const PunctureImage& image) {
           return same_place(image.hole, outside.hole, box) && same_motion(image.hole, outside.hole);
         });
}

std::vector<PunctureInput> keep_those_inside(const std::vector<Listed>& all, const Domain& box) {
  std::vector<PunctureInput> kept;
  for (const Listed& listed : all) {
    if (!inside(listed.input.hole.position, box)) continue;
    const auto coincides = [&](const PunctureInput& other) {
      return same_place(other.hole, listed.input.hole, box);
    };
    if (std::any_of(kept.begin(), kept.end(), coincides)) {
      listed.table.find("position")
          .refuse("an earlier puncture is at the same position; two cannot coincide");
    }
    kept.push_back(listed.input);
  }
  const bool has_mirror = std::max({box.mirror_side(0), box.mirror_side(1), box.mirror_side(2)}) >= 0;
  for (const Listed& listed : all) {
    const Real3& x = listed.input.hole.position;
    const auto is_source = [&](const PunctureInput& other) { return is_image(listed.input, other, box); };
    if (inside(x, box) || std::any_of(kept.begin(), kept.end(), is_source)) continue;
    listed.table.find("position")
        .refuse(fmt::format(
            "({}, {}, {}) is outside the box, or on an open face{}", x[0], x[1], x[2],
            has_mirror ? ", and the puncture is not the mirror image of another, as the symmetry of a "
                         "reflective face demands"
                       : ""));
  }
  return kept;
}

// The expansion and the cut happen between the holes, which needs room outside their horizons.
void require_room(const std::vector<PunctureInput>& punctures, const Domain& box, const Section& table) {
  const double radius = cut_radius(box, punctures);
  std::vector<Puncture> holes;
  holes.reserve(punctures.size());
  for (const PunctureInput& puncture : punctures) holes.push_back(puncture.hole);
  const std::vector<PunctureImage> all = with_images(box, holes, radius);
  for (const Puncture& hole : holes) {
    double mass = 0;
    for (const PunctureImage& other : all)
      if (length(other.hole.position - hole.position) < radius / 2) mass += other.hole.bare_mass;
    if (mass <= radius) continue;
    return table.refuse(
        fmt::format("the holes are too heavy, or too close to each other or to their images, for this box: a "
                    "mass of {:.6g} "
                    "lies about ({:g}, {:g}, {:g}), and the box leaves room for {:.6g}; use a larger box or "
                    "lighter holes",
                    mass, hole.position[0], hole.position[1], hole.position[2], radius));
  }
}

}  // namespace

std::vector<PunctureInput> read_punctures(const std::vector<Section>& tables, const Box& box) {
  if (tables.size() > max_punctures) {
    tables[max_punctures].refuse(fmt::format("more punctures than the limit of {}", max_punctures));
  }
  std::vector<Listed> all;
  for (const Section& table : tables) {
    if (const auto input = read_puncture(table)) all.push_back({table, *input});
  }
  if (!box || tables.empty() || tables.size() > max_punctures) return {};
  for (Listed& listed : all) {
    settle_on_mirrors(listed, *box);
    if (listed.input.kerr && listed.input.moves() && !box->isolated())
      listed.table.find("momentum")
          .refuse(
              "a Kerr hole can move only in a box that is open along every axis; use kind = \"bowen_york\"");
  }
  std::vector<PunctureInput> kept = keep_those_inside(all, *box);
  if (!box->isolated()) require_room(kept, *box, tables[0]);
  return kept;
}

}  // namespace cttk::input
