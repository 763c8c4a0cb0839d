// The solver checks every cell. A sample of them finds most mistakes sooner, and together with the others.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "drivers/input/audit/audit.hpp"

namespace cttk::input {
namespace {

template <class Rule>
void require(const Samples& values, const Survey& cells, const std::string& demand, const Rule& holds) {
  const auto bad = std::find_if_not(values.begin(), values.end(), holds);
  if (bad == values.end()) return;
  const Real3 x = point_of(cells, bad - values.begin());
  throw BadInput(fmt::format("{}, but is {} at ({:g}, {:g}, {:g})", demand,
                             std::isnan(*bad) ? "NaN" : fmt::format("{:g}", *bad), x[0], x[1], x[2]));
}

void require_finite(const Samples& values, const Survey& cells) {
  require(values, cells, "must be finite", [](double value) { return std::isfinite(value); });
}

// Arrays and random fields are finite by construction, and dear to sample.
bool is_worth_sampling(const Input& input) { return input.profile && !input.profile->follows_the_box(); }

void check_fluid(const FluidInput& fluid, const Survey& cells, Report& report) {
  if (!is_worth_sampling(fluid.density)) return;
  const Samples density = sample(*fluid.density.profile, cells);
  report.attempt(fluid.density.origin, [&] {
    require(density, cells, "must not be negative", [](double rho) { return rho >= 0; });
  });
  if (!std::all_of(fluid.velocity.begin(), fluid.velocity.end(), is_worth_sampling)) return;
  Samples speed(density.size());
  for (const Input& component : fluid.velocity) {
    const Samples values = sample(*component.profile, cells);
    for (std::size_t n = 0; n < speed.size(); ++n) speed[n] = std::hypot(speed[n], values[n]);
  }
  const std::string& origin = fluid.velocity[0].origin;
  report.attempt(origin.substr(0, origin.rfind('.')), [&] {
    require(speed, cells, "the speed must be below that of light, 1", [](double v) { return v < 1; });
  });
}

}  // namespace

void check_reach(RunFile& run, const Survey& survey, Report& report) {
  // The corners come first, so that a table's message names about the radius that it must reach.
  Survey points(1);
  for (int axis = 0; axis < 3; ++axis)
    points[0].axes[axis] = {run.domain.lower[axis], run.domain.upper[axis]};
  points.insert(points.end(), survey.begin(), survey.end());
  for (const Quantity& quantity : quantities_of(run)) {
    if (!is_worth_sampling(*quantity.input) || quantity.profile().constant()) continue;
    if (!report.attempt(quantity.input->origin, [&] { sample(quantity.profile(), points); })) {
      quantity.input->profile = nullptr;
    }
  }
}

void check_values(RunFile& run, Report& report) {
  const Survey cells = cell_centres(run.domain);
  for (const Quantity& quantity : quantities_of(run)) {
    if (!is_worth_sampling(*quantity.input)) continue;
    const bool good = report.attempt(quantity.input->origin, [&] {
      const Samples values = sample(quantity.profile(), cells);
      require_finite(values, cells);
      if (quantity.role != Role::conformal_factor) return;
      require(values, cells, "must be positive", [](double psi) { return psi > 0; });
    });
    if (!good) quantity.input->profile = nullptr;
  }
  const MatterInput& matter = run.matter;
  if (matter.fluid) check_fluid(*matter.fluid, cells, report);
  const auto cheap = [](const ScalarInput& scalar) { return is_worth_sampling(scalar.value); };
  if (!matter.potential || !std::all_of(matter.scalars.begin(), matter.scalars.end(), cheap)) return;
  report.attempt(matter.potential->origin, [&] { require_finite(sample_potential(matter, cells), cells); });
}

}  // namespace cttk::input
