#include <fmt/format.h>

#include <cmath>

#include "drivers/input/audit/audit.hpp"

namespace cttk::input {
namespace {

constexpr double refused_share = 1e-4;  // of the greatest departure anywhere
constexpr double refused_ratio = 0.8;   // to that halfway to the face; a fall as 1 / r gives 0.5

struct Departure {
  double size = 0;
  Real3 place{};
  std::string origin;
};

// The greatest among a tensor's components, or of one number, from `diagonal` times the identity.
Departure departure_on(const Survey& points, const std::vector<Input>& components, double diagonal) {
  Departure worst;
  for (std::size_t c = 0; c < components.size(); ++c) {
    const Samples values = sample(*components[c].profile, points);
    for (std::size_t n = 0; n < values.size(); ++n) {
      const double size = std::abs(values[n] - (tensor_axes[c][0] == tensor_axes[c][1] ? diagonal : 0));
      if (std::isfinite(size) && size > worst.size) worst = {size, point_of(points, n), components[c].origin};
    }
  }
  return worst;
}

void require_fall_off(const std::vector<Input>& components, double diagonal, const Domain& domain,
                      const Survey& survey, Report& report) {
  const double least =
      std::max(refused_share * departure_on(survey, components, diagonal).size, 1e-13 * diagonal);
  for (int face = 0; face < 6; ++face) {
    const int axis = face / 2, side = face % 2;
    if (!is_open(domain.faces[axis][side])) continue;
    const double plane = domain.face_position(axis, side);
    const double halfway =
        plane + (side == 0 ? 1 : -1) * domain.length(axis) / (domain.mirror_side(axis) < 0 ? 4 : 2);
    const Departure there = departure_on(on_plane(survey, axis, plane), components, diagonal);
    if (there.size <= least) continue;
    const double within = departure_on(on_plane(survey, axis, halfway), components, diagonal).size;
    if (there.size <= refused_ratio * within) continue;
    return report.refuse(
        there.origin,
        fmt::format(
            "does not tend to {} towards the open face {} = {:g}: it departs by {:.3g} at ({:g}, {:g}, "
            "{:g}), and by {:.3g} halfway there. An open box must be asymptotically flat",
            diagonal == 0 ? "zero" : "flat", "xyz"[axis], plane, there.size, there.place[0], there.place[1],
            there.place[2], within));
  }
}

}  // namespace

void check_fall_off(const RunFile& run, const Survey& survey, Report& report) {
  if (run.domain.closed()) return;
  if (const auto& metric = run.geometry.metric)
    require_fall_off({metric->begin(), metric->end()}, 1, run.domain, survey, report);
  if (const auto& curvature = run.geometry.curvature)
    require_fall_off({curvature->begin(), curvature->end()}, 0, run.domain, survey, report);
  if (run.solver.K_profile) require_fall_off({*run.solver.K_profile}, 0, run.domain, survey, report);
}

}  // namespace cttk::input
