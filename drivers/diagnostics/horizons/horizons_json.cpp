#include "drivers/diagnostics/horizons/horizons_json.hpp"

#include <nlohmann/json.hpp>

namespace cttk::horizons {
namespace {

using Json = nlohmann::ordered_json;

Json triple(const Real3& v) { return {v[0], v[1], v[2]}; }

// [theta][phi], from pole to pole and once around, with both ends.
Json surface_points(const Surface& surface) {
  constexpr int steps = 48;
  Json rings = Json::array();
  for (int i = 0; i <= steps; ++i) {
    Json ring = Json::array();
    for (int j = 0; j <= 2 * steps; ++j) {
      const double theta = pi * i / steps;
      const double phi = pi * j / steps;
      ring.push_back(triple(surface.point_towards(
          {std::sin(theta) * std::cos(phi), std::sin(theta) * std::sin(phi), std::cos(theta)})));
    }
    rings.push_back(ring);
  }
  return rings;
}

Json list_of(const std::vector<Horizon>& horizons, bool surfaces) {
  Json list = Json::array();
  for (const Horizon& horizon : horizons) {
    list.push_back({{"center", triple(horizon.center)},
                    {"area", horizon.area},
                    {"irreducible_mass", horizon.irreducible_mass()},
                    {"spin", triple(horizon.spin)},
                    {"mass", horizon.mass()},
                    {"chi", horizon.chi()},
                    {"punctures", horizon.punctures},
                    {"expansion", horizon.expansion}});
    if (surfaces) list.back()["surface"] = surface_points(horizon.surface);
  }
  return list;
}

}  // namespace

std::string horizons_json(const std::vector<Horizon>& horizons, bool surfaces) {
  return list_of(horizons, surfaces).dump(surfaces ? -1 : 2) + "\n";
}

std::string findings_json(const Findings& findings, bool surfaces) {
  return Json{{"horizons", list_of(findings.horizons, surfaces)}, {"warnings", findings.warnings}}.dump();
}

}  // namespace cttk::horizons
