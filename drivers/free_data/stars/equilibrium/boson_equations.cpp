#include "drivers/free_data/stars/equilibrium/boson_equations.hpp"

#include <algorithm>

#include "core/parallel/errors.hpp"
#include "drivers/free_data/stars/equilibrium/isotropic.hpp"
#include "drivers/free_data/stars/equilibrium/ode.hpp"
#include "kernels/base/vec3.hpp"

namespace cttk::boson {
namespace {

// The terms of the equations at one radius.
struct Terms {
  Terms(const FieldPotential& potential, double radius, const double* y)
      : r(radius),
        m(y[MASS]),
        nu2(1 + y[EXCESS]),
        f(y[FIELD]),
        g(y[SLOPE]),
        u(potential(f * f)),
        inverse_r(r > 0 ? 1 / r : 0),
        A(1 - 2 * m * inverse_r),
        inverse_A(A > 0 ? 1 / A : NAN),
        T((nu2 * f * f + A * g * g) / 2),
        restoring(u.mass2 - 1 - y[EXCESS]),
        gravity((m * inverse_r * inverse_r + 4 * pi * r * (T - u.V)) * inverse_A),
        friction(2 * inverse_r * (1 - m * inverse_r) - 8 * pi * r * u.V),
        bend((restoring * f - friction * g) * inverse_A) {}

  Values slopes() const { return {4 * pi * r * r * (T + u.V), -2 * nu2 * gravity, g, bend}; }
  double stiffness() const { return restoring + 2 * f * f * u.mass2_slope; }

  // The equations, linearised for a change d.
  void vary(const double* d, double* slope) const {
    const double dA = -2 * d[MASS] * inverse_r, dV = u.mass2 * f * d[FIELD];
    const double dT = (d[EXCESS] * f * f + dA * g * g) / 2 + nu2 * f * d[FIELD] + A * g * d[SLOPE];
    const double pull = d[MASS] * inverse_r * inverse_r;
    slope[MASS] = 4 * pi * r * r * (dT + dV);
    slope[EXCESS] =
        -2 * (d[EXCESS] * gravity + nu2 * (pull + 4 * pi * r * (dT - dV) - gravity * dA) * inverse_A);
    slope[FIELD] = d[SLOPE];
    slope[SLOPE] = (stiffness() * d[FIELD] - f * d[EXCESS] - friction * d[SLOPE] +
                    g * (2 * pull + 8 * pi * r * dV) - bend * dA) *
                   inverse_A;
  }

  double r, m, nu2, f, g;
  FieldPotential::Values u;
  double inverse_r, A, inverse_A, T, restoring, gravity, friction, bend;
};

// The equations are singular at the centre, so Taylor's series takes the first step.
Node off_centre(const FieldPotential& potential, const Node& node, double r) {
  if (node.r > 0) return node;
  const Terms c(potential, 0, node.y.data());
  const double excess = node.y[EXCESS] - 8 * pi / 3 * c.nu2 * (2 * c.T - c.u.V) * r * r;
  return {r, {4 * pi / 3 * r * r * r * (c.T + c.u.V), excess, c.f + c.bend * r * r / 6, c.bend * r / 3}};
}

ode::Control control_of(const Node& start, double to, const Values& sizes, double tolerance) {
  const double f = std::abs(start.y[FIELD]), length = to - start.r;
  return {ode::Stepper::fehlberg_78,
          tolerance,
          {sizes[MASS], sizes[EXCESS], f, f / length},
          std::min(length / 2, start.r / 2)};
}

// By iteration on Hermite's cubic between two points.
double radius_around(const std::vector<ArealPoint>& points, double mass) {
  const auto outer =
      std::find_if(points.begin(), points.end(), [&](const ArealPoint& point) { return point.mass >= mass; });
  const ArealPoint &a = *(outer - 1), &b = *outer;
  const double h = b.r - a.r, rise = b.mass - a.mass;
  const double p = 4 * pi * a.r * a.r * a.rho * h - rise, q = rise - 4 * pi * b.r * b.r * b.rho * h;
  double t = 0.5;
  for (int iteration = 0; iteration < 10; ++iteration)
    t = std::clamp((mass - a.mass - t * (1 - t) * (p * (1 - t) + q * t)) / rise, 0.0, 1.0);
  return a.r + t * h;
}

}  // namespace

Values slopes(const FieldPotential& potential, const Node& node) {
  return Terms(potential, node.r, node.y.data()).slopes();
}

double rate(const FieldPotential& potential, const Node& node) {
  const Terms t(potential, node.r, node.y.data());
  const double curvature = std::max(std::abs(t.restoring), std::abs(t.stiffness())) * t.inverse_A;
  return std::sqrt(std::max(curvature, t.g * t.g / (t.f * t.f)) + t.gravity * t.gravity);
}

double decay_rate(const Node& node) {
  return std::sqrt(-node.y[EXCESS] / (1 - 2 * node.y[MASS] / node.r)) + 1 / node.r;
}

double frequency(const Nodes& nodes) {
  const Node& last = nodes.back();
  return std::sqrt((1 + last.y[EXCESS]) * (1 - 2 * last.y[MASS] / last.r));
}

std::optional<Shot> shoot(const FieldPotential& potential, const Node& start, double to, const Values& sizes,
                          double tolerance) {
  const Node from = off_centre(potential, start, to * std::sqrt(std::sqrt(tolerance)));
  ode::State y(20);
  std::copy(from.y.begin(), from.y.end(), y.begin());
  for (std::size_t c = 0; c < 4; ++c) y[4 + 5 * c] = start.r > 0 || c == EXCESS || c == FIELD ? 1 : 0;
  const auto system = [&](const ode::State& state, ode::State& slope, double r) {
    const Terms terms(potential, r, state.data());
    std::copy_n(terms.slopes().begin(), 4, slope.begin());
    for (std::size_t first = 4; first < 20; first += 4) terms.vary(&state[first], &slope[first]);
  };
  if (!ode::integrate(system, y, from.r, to, control_of(from, to, sizes, tolerance))) return std::nullopt;
  Shot shot{};
  std::copy_n(y.begin(), 4, shot.end.begin());
  for (std::size_t c = 0; c < 4; ++c) std::copy_n(&y[4 + 4 * c], 4, shot.response[c].begin());
  return shot;
}

IsolatedStar trace(const FieldPotential& potential, const Nodes& nodes, const Values& sizes) {
  constexpr std::size_t CHARGE = 4, LOG_RATIO = 5;
  const double omega = frequency(nodes), mu = potential.field_mass(), G = potential.newton_constant();
  const double unit = 1 / std::sqrt(G), mu2 = mu * mu;
  std::vector<ArealPoint> points;
  const auto record = [&](const ode::State& y, double r) {
    const Terms t(potential, r, y.data());
    const double stress = (3 * t.nu2 * t.f * t.f - t.A * t.g * t.g) / 2 - 3 * t.u.V;
    points.push_back({r / mu, t.m / mu, y[LOG_RATIO], omega / std::sqrt(t.nu2), mu * t.gravity,
                      mu2 * (t.T + t.u.V), mu2 * stress, unit * t.f, unit * mu * t.g,
                      unit * mu2 * (t.restoring * t.f - t.A * t.g * t.gravity)});
  };
  const auto system = [&](const ode::State& y, ode::State& slope, double r) {
    const Terms t(potential, r, y.data());
    std::copy_n(t.slopes().begin(), 4, slope.begin());
    slope[CHARGE] = 4 * pi * r * r * t.f * t.f * std::sqrt(t.nu2 * t.inverse_A);
    slope[LOG_RATIO] = log_ratio_slope(r, t.m);
  };

  ode::State y{0, nodes[0].y[EXCESS], nodes[0].y[FIELD], 0, 0, 0};
  record(y, 0);
  for (std::size_t n = 0; n + 1 < nodes.size(); ++n) {
    const double to = nodes[n + 1].r;
    const Node from = off_centre(potential, nodes[n], 1e-3 * to);
    std::copy(from.y.begin(), from.y.end(), y.begin());
    if (n == 0) {
      y[CHARGE] = 4 * pi / 3 * std::pow(from.r, 3) * y[FIELD] * y[FIELD] * std::sqrt(1 + y[EXCESS]);
      y[LOG_RATIO] = y[MASS] / (2 * from.r);
    }
    ode::Control control = control_of(from, to, sizes, 1e-13);
    control.longest_step = (to - from.r) / 20;
    if (!ode::integrate(system, y, from.r, to, control, record))
      throw BadInput("the star's equations cannot be integrated: is the potential smooth?");
  }
  const double mass = points.back().mass, radius = radius_around(points, 0.99 * mass);
  RadialTable table = isotropic_table(points);
  const StarProperties properties{
      points[0].matter, mass, radius, isotropic_radius(table, radius), omega * mu, y[CHARGE] / (mu2 * G)};
  return {properties, std::move(table), std::nullopt};
}

}  // namespace cttk::boson
