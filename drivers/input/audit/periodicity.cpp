// Only the seam matters: a lump in the middle of the box is fine, though its formula is not periodic.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "drivers/input/audit/audit.hpp"
#include "drivers/input/profiles/formula_profile.hpp"

namespace cttk::input {
namespace {

constexpr double warned_mismatch = 1e-5;  // of the range

// Data wrap around by themselves, but their interpolation has small kinks. So they are read at the second set
// of points, which stays on the seam.
using Sampler = std::function<Samples(const Survey& points, const Survey& points_of_data)>;

// The jump in the value, or what the jump in the slope makes over one cell.
double mismatch_at_seam(const Sampler& values_at, const Domain& domain, int axis, const Survey& survey) {
  const double step = 1e-5 * domain.length(axis);
  const auto inside = [&](int side, int steps) {
    return values_at(
        on_plane(survey, axis, domain.face_position(axis, side) + (side == 0 ? steps : -steps) * step),
        on_plane(survey, axis, domain.face_position(axis, side)));
  };
  // The inward slopes, to second order, add up to the kink.
  const auto both_sides = [&](int steps) { return combined(inside(0, steps), 1, inside(1, steps)); };
  const Samples at_seam = both_sides(0);
  const Samples kink =
      combined(combined(both_sides(2), -1, at_seam), -4, combined(both_sides(1), -1, at_seam));
  return std::max(largest(combined(inside(0, 0), -1, inside(1, 0))),
                  largest(kink) / (2 * step) * domain.spacing()[axis]);
}

void check_seams(const Sampler& values_at, const std::string& origin, const Domain& domain,
                 const Survey& survey, Report& report) {
  const Samples values = values_at(survey, survey);
  const double range = std::max(spread(values), 1e-4 * largest(values));
  std::vector<char> axes;
  double worst = 0;
  for (int axis = 0; axis < 3; ++axis) {
    if (!domain.periodic(axis) || range == 0) continue;
    const double mismatch = mismatch_at_seam(values_at, domain, axis, survey) / range;
    if (mismatch > warned_mismatch) axes.push_back("xyz"[axis]);
    worst = std::max(worst, mismatch);
  }
  if (axes.empty()) return;
  report.warn(origin,
              fmt::format("is not periodic in {}: its value or slope jumps by {:.2g} of its range between "
                          "opposite faces, and the constraints will be violated there",
                          fmt::join(axes, ", "), worst));
}

}  // namespace

void check_periodicity(RunFile& run, const Survey& survey, Report& report) {
  const Domain& domain = run.domain;
  if (!domain.periodic(0) && !domain.periodic(1) && !domain.periodic(2)) return;
  const std::size_t earlier = report.warnings().size();
  for (const Quantity& quantity : quantities_of(run)) {
    const Profile& profile = quantity.profile();
    if (profile.follows_the_box() || profile.constant()) continue;
    const FormulaOfPosition* mixed = formula_with_data(profile);
    const auto values_at = [&](const Survey& points, const Survey& points_of_data) {
      return mixed ? sample(*mixed, {}, sample_data(*mixed, points_of_data), points)
                   : sample(profile, points);
    };
    check_seams(values_at, quantity.input->origin, domain, survey, report);
  }
  // A potential of periodic fields alone is periodic.
  const MatterInput& matter = run.matter;
  if (!matter.potential || !has_usable_potential(matter) || report.warnings().size() > earlier) return;
  const PotentialInput& potential = *matter.potential;
  if (!potential.uses_coordinates()) return;
  const auto values_at = [&](const Survey& points, const Survey& points_of_data) {
    return sample(potential, sample_fields(matter, points_of_data), sample_data(potential, points_of_data),
                  points);
  };
  check_seams(values_at, potential.origin, domain, survey, report);
}

}  // namespace cttk::input
