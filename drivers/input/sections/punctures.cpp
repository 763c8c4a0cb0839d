#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "drivers/input/sections/sections.hpp"

namespace cttk {
namespace {

// Momentum is a vector, and spin an axial one.
Puncture mirrored(Puncture hole, int axis, double plane) {
  hole.position[axis] = 2 * plane - hole.position[axis];
  hole.momentum[axis] *= -1;
  hole.spin[(axis + 1) % 3] *= -1;
  hole.spin[(axis + 2) % 3] *= -1;
  return hole;
}

}  // namespace

std::vector<Puncture> with_images(const Domain& domain, const std::vector<Puncture>& punctures) {
  std::vector<Puncture> all = punctures;
  for (int axis = 0; axis < 3; ++axis) {
    if (domain.mirror_side(axis) < 0) continue;
    const double plane = domain.face_position(axis, domain.mirror_side(axis));
    for (std::size_t n = 0, count = all.size(); n < count; ++n) {
      if (all[n].position[axis] != plane) all.push_back(mirrored(all[n], axis, plane));
    }
  }
  return all;
}

namespace input {
namespace {

struct Listed {
  Section table;
  PunctureInput input;
};

double norm(const Real3& a) { return std::sqrt(dot(a, a)); }

// Up to rounding, since positions may come from formulas.
bool same(const Real3& a, const Real3& b, double scale) { return norm(a - b) <= 1e-13 * scale; }
bool same_place(const Puncture& a, const Puncture& b, const Domain& box) {
  return same(a.position, b.position, norm(box.upper - box.lower));
}
bool same_motion(const Puncture& a, const Puncture& b) {
  return same(a.momentum, b.momentum, norm(a.momentum)) && same(a.spin, b.spin, norm(a.spin));
}

std::optional<PunctureInput> read_puncture(const Section& table) {
  const Entry bare = table.find("bare_mass"), target = table.find("target_mass");
  if (bare && target) table.refuse("give bare_mass or target_mass, not both");
  if (table && !bare && !target) table.refuse("a puncture needs a bare_mass or a target_mass");
  const std::optional<double> bare_mass = bare.positive(), target_mass = target.positive();
  const std::optional<Real3> position = table.require("position").vector();
  const std::optional<Real3> momentum = table.get_three("momentum", {}).vector();
  const std::optional<Real3> spin = table.get_three("spin", {}).vector();
  if (!position || !momentum || !spin) return std::nullopt;
  return PunctureInput{{*position, bare_mass.value_or(target_mass.value_or(1)), *momentum, *spin},
                       target_mass};
}

// Moves a puncture that is within rounding of a mirror onto it, where it must be its own image.
void settle_on_mirrors(Listed& listed, const Domain& box) {
  Puncture& hole = listed.input.hole;
  for (int axis = 0; axis < 3; ++axis) {
    if (box.mirror_side(axis) < 0) continue;
    const double plane = box.face_position(axis, box.mirror_side(axis));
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
    const bool on_mirror =
        box.mirror_side(axis) >= 0 && x[axis] == box.face_position(axis, box.mirror_side(axis));
    if (!on_mirror && (x[axis] <= box.lower[axis] || x[axis] >= box.upper[axis])) return false;
  }
  return true;
}

bool is_image(const PunctureInput& outside, const PunctureInput& kept, const Domain& box) {
  const std::vector<Puncture> images = with_images(box, {kept.hole});
  return outside.target_mass == kept.target_mass && outside.hole.bare_mass == kept.hole.bare_mass &&
         std::any_of(images.begin(), images.end(), [&](const Puncture& image) {
           return same_place(image, outside.hole, box) && same_motion(image, outside.hole);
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
  if (!box->isolated()) {
    tables[0].refuse(
        "punctures need an open boundary along every axis: their fields m / (2r) and Bowen-York's "
        "are not periodic; use boundary = \"asymptotic\", with at most one reflective face an axis");
    return {};
  }
  for (Listed& listed : all) settle_on_mirrors(listed, *box);
  return keep_those_inside(all, *box);
}

}  // namespace input
}  // namespace cttk
