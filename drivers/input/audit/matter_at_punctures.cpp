// The source of the momentum constraint has psi^6 in it, which grows as r^-6 towards a puncture. So K must be
// constant there and S must vanish, or the answer gets worse with each level.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "drivers/input/audit/audit.hpp"
#include "drivers/input/profiles/flattened_profile.hpp"
#include "drivers/input/puncture_images.hpp"

namespace cttk::input {
namespace {

// In bare masses. The horizon of a hole at rest is at 1/2.
constexpr double flat_radius = 1.0 / 8;
constexpr double unchanged_radius = 1.0 / 2;

constexpr double warned_variation = 1e-6;  // within the flat radius, as a share of the profile's range

// Eight points at about this distance, in no special direction.
Survey around(const Real3& centre, double distance, const Domain& domain) {
  Survey survey(1);
  for (int axis = 0; axis < 3; ++axis) {
    for (const double offset : {-0.43 - 0.11 * axis, 0.67 - 0.07 * axis}) {
      survey[0].axes[axis].push_back(
          std::clamp(centre[axis] + offset * distance, domain.lower[axis], domain.upper[axis]));
    }
  }
  return survey;
}

// The limit, where a formula such as sin(r) / r has no value.
double value_at(const Profile& profile, const Puncture& hole, const Domain& domain) {
  const double value = profile.at(hole.position);
  return std::isfinite(value) ? value
                              : sample(profile, around(hole.position, 1e-7 * hole.bare_mass, domain)).back();
}

std::vector<Plateau> plateaus_of(const Quantity& quantity, const RunFile& run) {
  const Domain& domain = run.domain;
  std::vector<Plateau> plateaus;
  for (const PunctureInput& puncture : run.punctures) {
    const Puncture& hole = puncture.hole;
    const double own = quantity.role == Role::flux ? 0 : value_at(quantity.profile(), hole, domain);
    for (const auto& [image, original] : with_images(domain, {hole}, hole.bare_mass)) {
      double value = own;
      for (int axis = 0; axis < 3; ++axis) {
        if (quantity.parity[axis] > 0 || domain.periodic(axis)) continue;
        if (image.position[axis] != hole.position[axis]) value = -value;
        if (hole.position[axis] == domain.lower[axis] || hole.position[axis] == domain.upper[axis]) value = 0;
      }
      plateaus.push_back(
          {image.position, flat_radius * hole.bare_mass, unchanged_radius * hole.bare_mass, value});
    }
  }
  return plateaus;
}

// Matter that vanishes as fast as K ~ r^2 passes, as the cloud in the paper does.
bool varies_at(const Quantity& quantity, double range, const Puncture& hole, const Domain& domain) {
  const Profile& profile = quantity.profile();
  const double reference = quantity.role == Role::flux ? 0 : value_at(profile, hole, domain);
  const double radius = flat_radius * hole.bare_mass;
  const Samples near = sample(profile, around(hole.position, radius, domain));
  if (largest(combined(near, -reference, Samples(near.size(), 1))) <= warned_variation * range) return false;
  const double power = quantity.role == Role::field || quantity.role == Role::momentum ? 1.5 : 2.5;
  return largest(sample(profile, around(hole.position, radius / 16, domain))) >
         largest(near) / std::pow(16, power);
}

}  // namespace

void flatten_at_punctures(RunFile& run) {
  if (run.punctures.empty()) return;
  for (const Quantity& quantity : quantities_of(run)) {
    const std::optional<double> constant = quantity.profile().constant();
    if (quantity.role == Role::conformal_factor || quantity.role == Role::geometry ||
        (constant && (quantity.role != Role::flux || *constant == 0))) {
      continue;
    }
    quantity.input->profile = flattened_profile(quantity.input->profile, plateaus_of(quantity, run));
  }
}

void check_matter_at_punctures(RunFile& run, const Survey& survey, Report& report) {
  if (run.punctures.empty()) return;
  for (const Quantity& quantity : quantities_of(run)) {
    if (quantity.role == Role::conformal_factor || quantity.role == Role::geometry) continue;
    const Samples values = sample(quantity.profile(), survey);
    const double range = std::max(spread(values), 1e-6 * largest(values));
    for (const PunctureInput& puncture : run.punctures) {
      if (!varies_at(quantity, range, puncture.hole, run.domain)) continue;
      const Real3& x = puncture.hole.position;
      report.warn(
          quantity.input->origin,
          fmt::format("matter varies or moves at the puncture at ({:g}, {:g}, {:g}), where the source of the "
                      "momentum constraint then diverges, and refinement makes the answer worse; set "
                      "matter.flatten_at_punctures = true to flatten it inside the horizon",
                      x[0], x[1], x[2]));
      return;
    }
  }
}

}  // namespace cttk::input
