#include "drivers/free_data/stars/equilibrium/isotropic.hpp"

#include "kernels/base/vec3.hpp"

namespace cttk {
namespace {

// The second derivatives come from the field equations: lap psi = -2 pi psi^5 rho, and
// D^2 lapse = 4 pi lapse (rho + stress), where psi^4 D^2 f = lap f + 2 f' psi' / psi.
RadialKnot isotropic_knot(const ArealPoint& point, double log_ratio) {
  const double x = point.r * std::exp(log_ratio), psi = std::exp(-log_ratio / 2), psi4 = std::pow(psi, 4);
  RadialKnot knot{x, {psi, point.lapse, point.matter}, {0, 0, 0}, {}};
  if (x > 0) {
    const double root = std::sqrt(1 - 2 * point.mass / point.r), dr_dx = psi * psi * root;
    knot.slope = {-psi * point.mass / (point.r * x * (1 + root)), point.lapse * point.gravity * dr_dx,
                  point.matter_slope * dr_dx};
  }
  const auto second = [&](double flat_laplacian, double slope) {
    return x > 0 ? flat_laplacian - 2 * slope / x : flat_laplacian / 3;
  };
  const auto covariant = [&](double laplacian, double slope) {
    return second(psi4 * laplacian - 2 * slope * knot.slope.psi / psi, slope);
  };
  knot.second_derivative = {second(-2 * pi * psi * psi4 * point.rho, knot.slope.psi),
                            covariant(4 * pi * point.lapse * (point.rho + point.stress), knot.slope.lapse),
                            covariant(point.matter_laplacian, knot.slope.matter)};
  return knot;
}

}  // namespace

RadialTable isotropic_table(const std::vector<ArealPoint>& points) {
  const ArealPoint& last = points.back();
  const double root = std::sqrt(1 - 2 * last.mass / last.r);
  const double offset = 2 * std::log((1 + root) / 2) - last.log_ratio;  // Schwarzschild's x / r
  std::vector<RadialKnot> knots;
  for (const ArealPoint& point : points) {
    const RadialKnot knot = isotropic_knot(point, point.log_ratio + offset);
    // Rounding would spoil the slope between two knots that nearly coincide.
    if (knots.empty() || knot.radius > (1 + 1e-6) * knots.back().radius) {
      knots.push_back(knot);
    } else if (&point == &last) {
      knots.back() = knot;
    }
  }
  return {std::move(knots), last.mass};
}

// Newton's method for r = x psi^2.
double isotropic_radius(const RadialTable& table, double areal_radius) {
  double x = areal_radius;
  for (int iteration = 0; iteration < 20; ++iteration) {
    const auto [value, slope] = table(x);
    x -= (x * value.psi * value.psi - areal_radius) / (value.psi * (value.psi + 2 * x * slope.psi));
  }
  return x;
}

}  // namespace cttk
