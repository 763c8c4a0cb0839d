// The solve sees a profile only at the cells' centres. What lies wholly between them leaves no trace there,
// not even in the constraints, so it is looked for here.
#include "drivers/input/audit/between_cells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "drivers/input/audit/audit.hpp"

namespace cttk::input {
namespace {

constexpr double warned_excursion = 0.25;  // of the range
constexpr double warned_change = 1e-5;

using Evaluator = std::function<Samples(const Survey&)>;

// Each point moves to a corner, from 0 to 7, of the cube of cell centres around it. Nothing is known of the
// half cell next to a face that is not periodic or reflective, so there the point stays.
Survey neighbours(Survey survey, const Domain& cells, int corner) {
  for (PointGrid& grid : survey) {
    for (int axis = 0; axis < 3; ++axis) {
      const double spacing = cells.spacing()[axis], last = cells.cells[axis] - 1;
      for (double& x : grid.axes[axis]) {
        const double cell = std::floor((x - cells.lower[axis]) / spacing - 0.5) + ((corner >> axis) & 1);
        if ((cell < 0 || cell > last) && is_open(cells.faces[axis][cell < 0 ? 0 : 1])) continue;
        const double inside = cells.periodic(axis) ? cell - (last + 1) * std::floor(cell / (last + 1))
                                                   : std::clamp(cell, 0.0, last);
        x = cells.lower[axis] + (inside + 0.5) * spacing;
      }
    }
  }
  return survey;
}

// How far each value lies outside those of its eight neighbours. Once none is far, the rest need not be
// asked.
std::optional<std::size_t> find_hidden_value(const Evaluator& values_at, const Samples& values, double limit,
                                             const Survey& survey, const Domain& cells) {
  Samples above(values.size(), HUGE_VAL), below = above;
  std::optional<std::size_t> worst;
  for (const int corner : {0, 7, 1, 6, 2, 5, 3, 4}) {
    const Samples near = values_at(neighbours(survey, cells, corner));
    double greatest = limit;
    worst.reset();
    for (std::size_t n = 0; n < values.size(); ++n) {
      above[n] = std::min(above[n], values[n] - near[n]);
      below[n] = std::min(below[n], near[n] - values[n]);
      const double excursion = std::max(above[n], below[n]);
      if (std::isfinite(excursion) && excursion > greatest)
        std::tie(greatest, worst) = std::pair(excursion, n);
    }
    if (!worst) break;
  }
  return worst;
}

// Whether the cells near x have a fourth difference for which the solve itself calls a profile
// under-resolved.
bool shows_in_cells(const Evaluator& values_at, const Real3& x, const Survey& survey, const Domain& cells) {
  const Samples seen = values_at(neighbours(survey, cells, 0));
  double roughness = 0;
  for (int axis = 0; axis < 3; ++axis) {
    PointGrid line{{{{x[0]}, {x[1]}, {x[2]}}}};
    line.axes[axis].clear();
    for (int n = -3; n <= 4; ++n) {
      const double at = x[axis] + n * cells.spacing()[axis];
      if (cells.periodic(axis) || (at > cells.lower[axis] && at < cells.upper[axis]))
        line.axes[axis].push_back(at);
    }
    const Samples f = values_at(neighbours({line}, cells, 0));
    for (std::size_t n = 0; n + 4 < f.size(); ++n)
      roughness = std::max(roughness, std::abs(f[n] - 4 * f[n + 1] + 6 * f[n + 2] - 4 * f[n + 3] + f[n + 4]));
  }
  return roughness > 0.3 * spread(seen) && roughness > 1e-8 * largest(seen);
}

std::string hidden_value_text(double value, const Real3& x) {
  return fmt::format(
      "is under-resolved: it is {:.6g} at ({:.4g}, {:.4g}, {:.4g}), but not at the cells around, so the "
      "slice "
      "misses a peak or has another wave; use more cells, or refine there",
      value, x[0], x[1], x[2]);
}

void check_profile(const Evaluator& values_at, const std::string& origin, const RunFile& run,
                   const Survey& survey, Report& report) {
  const Samples values = values_at(survey);
  const double range = spread(values);
  if (!(range > 1e-12 * largest(values))) return;
  const Domain finest = run.domain.refined(run.mesh.levels);
  for (int axis = 0; axis < 3; ++axis) {
    if (!finest.flat(axis)) continue;
    const double middle = finest.lower[axis] + finest.length(axis) / 2;
    if (largest(combined(values, -1, values_at(moved(survey, axis, middle, 0)))) <= warned_change * range)
      continue;
    return report.warn(origin,
                       fmt::format("varies along {0}, where the box has one cell, so only its values at "
                                   "{0} = {1:g} are used",
                                   "xyz"[axis], middle));
  }
  const std::optional<std::size_t> hidden =
      find_hidden_value(values_at, values, warned_excursion * range, survey, finest);
  if (!hidden) return;
  const Real3 x = point_of(survey, *hidden);
  if (shows_in_cells(values_at, x, survey, finest)) return;
  report.warn(origin, hidden_value_text(values[*hidden], x));
}

}  // namespace

std::optional<std::string> hidden_between(const Domain& level, const Profile& profile,
                                          const PointGrid& probes, double range,
                                          const std::function<bool(const Real3&)>& counts) {
  const Survey survey{probes};
  const Evaluator values_at = [&](const Survey& points) { return sample(profile, points); };
  try {
    Samples values = values_at(survey);
    const double limit = warned_excursion * std::max(range, spread(values));
    if (!find_hidden_value(values_at, values, limit, survey, level)) return std::nullopt;
    for (std::size_t n = 0; n < values.size(); ++n)
      if (!counts(point_of(survey, n))) values[n] = NAN;
    const std::optional<std::size_t> hidden = find_hidden_value(values_at, values, limit, survey, level);
    if (hidden) return hidden_value_text(values[*hidden], point_of(survey, *hidden));
  } catch (const BadInput&) {
    return std::nullopt;  // a table may lack values that no cell needs
  }
  return std::nullopt;
}

void check_between_cells(RunFile& run, const Survey& survey, Report& report) {
  const std::size_t earlier = report.warnings().size();
  for (const Quantity& quantity : quantities_of(run)) {
    const Profile& profile = quantity.profile();
    if (profile.constant() || profile.has_own_refinement()) continue;
    try {
      check_profile([&](const Survey& points) { return sample(profile, points); }, quantity.input->origin,
                    run, survey, report);
    } catch (const BadInput&) {
      continue;  // a file may lack values that no cell needs; the solve names those that one does
    }
  }
  const MatterInput& matter = run.matter;
  if (!matter.potential || !matter.potential->uses_coordinates() || report.warnings().size() > earlier)
    return;
  check_profile([&](const Survey& points) { return sample_potential(matter, points); },
                matter.potential->origin, run, survey, report);
}

}  // namespace cttk::input
