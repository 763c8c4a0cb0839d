// The TOV equations, with the log enthalpy H as the variable, so that they end exactly at the surface:
//   dH/dr = -(m + 4 pi r^3 p) / (r (r - 2m)),   dm/dr = 4 pi r^2 e
// Near the centre r is proportional to w = sqrt(H_c - H), so they are integrated along w.
#include "drivers/free_data/stars/equilibrium/fluid_stars.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/parallel/errors.hpp"
#include "drivers/free_data/stars/equilibrium/isotropic.hpp"
#include "drivers/free_data/stars/equilibrium/ode.hpp"
#include "kernels/base/vec3.hpp"

namespace cttk {
namespace {

class FluidCurve final : public StarCurve {
 public:
  FluidCurve(EquationOfState fluid, double G, const WantedStar& wanted) : fluid_(std::move(fluid)), G_(G) {
    const std::vector<EquationOfState::Piece>& pieces = fluid_.pieces();
    first_ = pieces.front().rest_density;
    last_ = pieces.back().rest_density;
    if (!tabulated()) span_a_polytrope(wanted);
    const double range = std::log(last_ / first_);
    steps_ = std::clamp(std::ceil(range / (tabulated() ? 0.15 : 0.15 / (pieces[0].gamma - 1))), 20.0, 400.0);
  }

  std::optional<CurvePoint> advance() override {
    if (taken_ > steps_) {
      ending_ = tabulated() ? "the table of the equation of state ends there" : "denser stars are not sought";
      return std::nullopt;
    }
    const double density = density_at(taken_++);
    const std::optional<CurvePoint> point = point_of(density);
    if (!point) ending_ = fmt::format("with a central density of {:.6g} the fluid has no surface", density);
    return point;
  }

  CurvePoint at(double place) const override {
    if (const std::optional<CurvePoint> point = point_of(density_at(place))) return *point;
    throw BadInput("the fluid has no surface");
  }

  IsolatedStar star(double place) const override {
    const double density = density_at(place), H_c = fluid_.log_enthalpy(density);
    std::vector<ArealPoint> points{areal_point({0, 0, 0, 0}, H_c)};
    const auto y = surface(H_c, 1e-12, [&](const ode::State& state, double w) {
      points.push_back(areal_point(state, H_c - w * w));
    });
    if (!y) throw BadInput("the fluid has no surface");
    points.back().matter = 0;
    const double radius = (*y)[R], mass = (*y)[M], surface_lapse = std::sqrt(1 - 2 * mass / radius);
    for (ArealPoint& point : points) point.lapse *= surface_lapse;
    RadialTable table = isotropic_table(points);
    return {{density, mass, radius, table.reach(), 0, (*y)[REST_MASS]}, std::move(table), fluid_};
  }

  bool ends_in_a_spiral() const override { return !tabulated(); }
  std::string central_key() const override { return "central_density"; }
  std::string ending() const override { return ending_; }

 private:
  enum Component : std::size_t { R, M, REST_MASS, LOG_RATIO };

  bool tabulated() const { return fluid_.pieces().size() > 1; }
  double density_at(double place) const { return first_ * std::pow(last_ / first_, place / steps_); }

  // From nearly Newtonian stars to those far beyond the heaviest.
  void span_a_polytrope(const WantedStar& wanted) {
    const auto density = [&](double H) { return fluid_.at_log_enthalpy(H).rest_density; };
    double H = 4e-3;
    for (; wanted.mass > 0 && H > 1e-14; H /= 10) {
      const std::optional<CurvePoint> point = point_of(density(H));
      if (!point || point->mass < wanted.mass) break;
    }
    first_ = density(H);
    last_ = density(5);
    if (wanted.central > 0) first_ = std::clamp(wanted.central / 2, density(1e-14), first_);
  }

  FluidState geometric(double H) const {
    const FluidState state = fluid_.at_log_enthalpy(H);
    return {G_ * state.rest_density, G_ * state.pressure, G_ * state.energy_density};
  }

  static double gravity(const ode::State& y, const FluidState& state) {
    const double r = y[R];
    return r > 0 ? (y[M] + 4 * pi * r * r * r * state.pressure) / (r * (r - 2 * y[M])) : 0;
  }

  // The lapse is in units of the surface's.
  ArealPoint areal_point(const ode::State& y, double H) const {
    const FluidState state = geometric(H);
    const double g = gravity(y, state), e = state.energy_density, stress = 3 * state.pressure;
    const double laplacian = (y[R] > 0 ? (1 - 2 * y[M] / y[R]) * g * g : 0) - 4 * pi * (e + stress);
    return {y[R], y[M], y[LOG_RATIO], std::exp(-H), g, e, stress, H, -g, laplacian};
  }

  std::optional<ode::State> surface(double H_c, double tolerance, const ode::Observer& observer = {}) const {
    const auto system = [&](const ode::State& y, ode::State& slope, double w) {
      const FluidState state = geometric(H_c - w * w);
      const double r = y[R], dr = 2 * w / gravity(y, state), shell = 4 * pi * r * r * dr;
      slope = {dr, shell * state.energy_density, shell * state.rest_density / std::sqrt(1 - 2 * y[M] / r),
               dr * log_ratio_slope(r, y[M])};
    };
    const FluidState centre = geometric(H_c);
    const double end = std::sqrt(H_c), start = 1e-4 * end;
    const double r = start / std::sqrt(2 * pi / 3 * (centre.energy_density + 3 * centre.pressure));
    const double ball = 4 * pi / 3 * r * r * r;
    ode::State y{r, ball * centre.energy_density, ball * centre.rest_density,
                 ball * centre.energy_density / (2 * r)};
    // Errors near the centre die away, so they count against the sizes further out.
    const ode::State sizes{1e2 * y[R], 1e6 * y[M], 1e6 * y[REST_MASS], 1e6 * y[LOG_RATIO]};
    const ode::Control control{ode::Stepper::dormand_prince_5, tolerance, sizes, start / 8, end / 16};
    if (!(r > 0) || !ode::integrate(system, y, start, end, control, observer) || y[R] > 1e13 * r)
      return std::nullopt;
    return y;
  }

  std::optional<CurvePoint> point_of(double density) const {
    const std::optional<ode::State> y = surface(fluid_.log_enthalpy(density), 1e-10);
    if (!y) return std::nullopt;
    return CurvePoint{density, (*y)[M], std::sqrt(1 - 2 * (*y)[M] / (*y)[R])};
  }

  EquationOfState fluid_;
  double G_;
  double first_ = 0, last_ = 0;  // central densities
  double steps_ = 0, taken_ = 0;
  std::string ending_;
};

}  // namespace

StarFamily fluid_stars(const EquationOfState& fluid, double newton_constant, const WantedStar& wanted) {
  return {std::make_unique<FluidCurve>(fluid, newton_constant, wanted), wanted};
}

}  // namespace cttk
