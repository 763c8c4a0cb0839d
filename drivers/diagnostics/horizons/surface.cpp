#include "drivers/diagnostics/horizons/surface.hpp"

namespace cttk::horizons {
namespace {

double coefficient_of_one() { return std::sqrt(4 * pi); }

// How far the surface lies beyond a point, along the ray through it.
double clearance(const Surface& surface, const Real3& point) {
  const Real3 offset = point - surface.origin;
  const double r = length(offset);
  return std::exp(value_towards(surface.log_radius, r > 0 ? (1 / r) * offset : Real3{0, 0, 1})) - r;
}

}  // namespace

Surface Surface::sphere(const Real3& origin, double radius) {
  return {origin, {coefficient_of_one() * std::log(radius)}};
}

Real3 Surface::point_towards(const Real3& unit_vector) const {
  return origin + std::exp(value_towards(log_radius, unit_vector)) * unit_vector;
}

bool Surface::contains(const Real3& point) const {
  return length(point - origin) < 20 * mean_radius() && clearance(*this, point) > 0;
}

double Surface::mean_radius() const { return std::exp(log_radius[0] / coefficient_of_one()); }

Real3 Surface::centroid(const SphereGrid& grid) const {
  const std::vector<double> s = grid.evaluate(log_radius).value;
  Real3 moment{};
  double content = 0;
  for (std::size_t node = 0; node < grid.size(); ++node) {
    const double r = std::exp(s[node]);
    const double cone = grid.weight(node) * r * r * r;
    content += cone;
    moment = moment + (0.75 * r * cone) * grid.frame(node)[0];
  }
  return origin + (1 / content) * moment;
}

Surface Surface::inflated(double factor) const {
  Surface larger = *this;
  larger.log_radius[0] += coefficient_of_one() * std::log(factor);
  return larger;
}

Surface Surface::seen_from(const Real3& new_origin, const SphereGrid& grid) const {
  std::vector<double> s = grid.evaluate(log_radius).value;
  for (std::size_t node = 0; node < grid.size(); ++node) {
    for (int round = 0; round < 6; ++round) {
      const double r = std::exp(s[node]);
      s[node] += std::tanh(clearance(*this, new_origin + r * grid.frame(node)[0]) / r);
    }
  }
  return {new_origin, grid.project(s)};
}

}  // namespace cttk::horizons
