// Keys that are well formed, but do nothing in this run or are unlikely to do what was meant.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "drivers/formula/lapse.hpp"
#include "drivers/formula/nearest_name.hpp"
#include "drivers/input/audit/survey.hpp"
#include "drivers/input/sections/sections.hpp"

namespace cttk::input {
namespace {

// A slip in the name would leave the file's own field as it was.
void warn_of_added_fields(const Section& fields) {
  for (const Entry& added : fields.members()) {
    for (const Entry& given : fields.members()) {
      if (!added.from_command_line() || given.from_command_line() ||
          lower_case(added.key()) != lower_case(given.key()))
        continue;
      added.warn(
          fmt::format("is a new field beside '{}', which stays as it is; capitals count", given.key()));
    }
  }
}

// The lapse is evaluated only when the solution is sampled. psi is not known yet, so two values stand for it.
void warn_of_undefined_lapse(const Entry& entry, const RunFile& run) {
  const Formula lapse = lapse_formula(run.lapse, entry.context().scope.parameters, !run.stars.empty());
  if (lapse.constant()) return;
  const Survey centres = cell_centres(run.domain);
  const double psi[] = {1.0, 1.5};
  for (std::size_t n = 0; n < centres[0].size(); ++n) {
    const Real3 x = point_of(centres, n);
    const double r = std::sqrt(dot(x, x));
    const auto defined = [&](const double& at) {
      double value = 0;
      lapse.evaluate({&at, &x[0], &x[1], &x[2], &r, &at, &at}, 1, &value);
      return std::isfinite(value);
    };
    if (std::none_of(std::begin(psi), std::end(psi), defined))
      return entry.warn(fmt::format("is NaN or infinite at ({:g}, {:g}, {:g})", x[0], x[1], x[2]));
  }
}

}  // namespace

void warn_of_idle_keys(const Section& root, const RunFile& run) {
  const Section matter = root.section("matter");
  const Domain& box = run.domain;
  if (run.matter.net_momentum != NetMomentum::refuse && box.isolated())
    matter.find("net_momentum")
        .warn("has no effect: matter may have a net momentum in an isolated box, and keeps it");
  if (run.matter.newton_constant != 1 && run.matter.vacuum() && !run.punctures.empty())
    matter.find("newton_constant")
        .warn("has no effect without matter: a puncture's mass, momentum and spin are in units with G = 1");
  for (const Section& region : root.section("mesh").sections("refine")) {
    const Entry level = region.find("level");
    if (level.real() == 0 && !root.section("mesh").find("levels").from_command_line())
      level.warn("has no effect: level 0 is the whole box, and the first refined one is 1");
  }
  warn_of_added_fields(Section(matter.find("fields")));
  warn_of_added_fields(Section(matter.find("complex_fields")));
  warn_of_undefined_lapse(root.section("solver").find("lapse"), run);
}

}  // namespace cttk::input
