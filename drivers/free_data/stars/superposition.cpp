#include "drivers/free_data/stars/superposition.hpp"

#include <algorithm>

#include "kernels/physics/kerr.hpp"

namespace cttk {
namespace {

constexpr int frame_iterations = 40;  // each gains a factor of about the mass over the distance

double distance(const Real3& a, const Real3& b) { return std::sqrt(dot(a - b, a - b)); }
double sixth_power(double x) { return (x * x * x) * (x * x * x); }
bool moves(const PlacedStar& star) { return star.velocity != Real3{}; }

double psi_term(const PlacedStar& star, const BoostedPoint& point) {
  return star.frame.psi * (point.psi() - 1);
}

SymmetricTensor metric_term(const PlacedStar& star, const BoostedPoint& point) {
  return point.stretch() * outer(contract(star.frame.triad, star.velocity));
}

// Its motion counts to first order in the mass, as that of a boosted Schwarzschild hole.
SymmetricTensor metric_term(const DistantHole& hole, const Real3& x) {
  if (hole.kerr == 0) return {};
  const Real3 y = x - hole.position;
  const double r = distance(x, hole.position), R = std::hypot(r, dot(hole.speed, y));
  const SymmetricTensor boost =
      plus_delta((4 * hole.mass / R) * outer(hole.speed), 2 * hole.mass * (1 / R - 1 / r));
  return KerrPoint<double>({hole.mass, hole.spin}, y).h() + std::pow(1 + hole.mass / (2 * r), -4) * boost;
}

double psi_term(const DistantHole& hole, const Real3& x) {
  const double least = 1e-12 * hole.mass, r = distance(x, hole.position);
  if (hole.kerr == 0 || r < least) return hole.mass / (2 * std::max(r, least));
  return std::sqrt(KerrPoint<double>({hole.mass, hole.spin}, x - hole.position).psi2()) - 1;
}

// Like psi^-2, it is positive outside the puncture and falls as 1 - m / r far away.
double lapse_of_holes(double psi_of_holes, double psi) {
  return (1 - psi_of_holes / psi) * (1 - psi_of_holes / psi);
}

// Whether the point is surely beyond all of the star's matter. A boost and a frame only lengthen distances.
bool beyond(const PlacedStar& star, const Real3& x) {
  const double reach = star.isolated->table.reach();
  return dot(x - star.position, x - star.position) > reach * reach;
}

}  // namespace

Superposition::Superposition(std::vector<PlacedStar> stars, const std::vector<DistantHole>& holes)
    : stars_(std::move(stars)) {
  for (const DistantHole& hole : holes) {
    double nearest = HUGE_VAL;
    for (const PlacedStar& star : stars_) nearest = std::min(nearest, distance(star.position, hole.position));
    holes_.push_back({hole, nearest / 3, std::min(nearest / 3, 2 * hole.mass)});
  }
}

// The constraints are regular at a puncture only if all else vanishes there, here as r^4.
double Superposition::fading(const Real3& x, double Hole::*radius) const {
  double share = 1;
  for (const Hole& hole : holes_) {
    const double q = dot(x - hole.position, x - hole.position) / (hole.*radius * hole.*radius);
    if (q < 7) share *= -std::expm1(-q * q);
  }
  return share;
}

LocalFrame Superposition::frame_of(const PlacedStar& star) const {
  const double holes = psi_of_holes(star.position);
  LocalFrame frame{1 + holes};
  SymmetricTensor metric = frame.triad;
  for (const Hole& hole : holes_) metric = metric + metric_term(hole, star.position);
  for (const PlacedStar& other : stars_) {
    if (&other == &star) continue;
    const BoostedPoint point(other, star.position);
    frame.psi += psi_term(other, point);
    frame.lapse *= point.lapse();
    metric = metric + metric_term(other, point);
  }
  frame.lapse *= lapse_of_holes(holes, frame.psi);
  frame.triad = square_root(metric);
  return frame;
}

void Superposition::settle_frames() {
  std::vector<LocalFrame> frames(stars_.size());
  for (int iteration = 0; iteration < frame_iterations; ++iteration) {
    for (std::size_t n = 0; n < stars_.size(); ++n) frames[n] = frame_of(stars_[n]);
    for (std::size_t n = 0; n < stars_.size(); ++n) stars_[n].frame = frames[n];
  }
}

// Flattened, these three compute only the parts of the radial table that they use.
[[gnu::flatten]] double Superposition::psi_of_stars(const Real3& x) const {
  double sum = 0;
  for (const PlacedStar& star : stars_) sum += psi_term(star, {star, x});
  return sum;
}

double Superposition::psi_of_holes(const Real3& x) const {
  double sum = 0;
  for (const Hole& hole : holes_) sum += psi_term(hole, x);
  return sum;
}

[[gnu::flatten]] SymmetricTensor Superposition::metric_excess(const Real3& x) const {
  SymmetricTensor sum{};
  for (const PlacedStar& star : stars_)
    if (moves(star)) sum = sum + metric_term(star, {star, x});
  return fading(x, &Hole::geometry_radius) * sum;
}

// Abar and psi^6 K are what the momentum constraint is linear in, so those add.
[[gnu::flatten]] BoostedCurvature Superposition::curvature(const Real3& x) const {
  BoostedCurvature sum;
  double psi = 1 + psi_of_holes(x);
  for (const PlacedStar& star : stars_) {
    const BoostedPoint point(star, x);
    psi += psi_term(star, point);
    if (!moves(star)) continue;
    const BoostedCurvature own = point.curvature();
    sum.Abar = sum.Abar + sixth_power(star.frame.psi) * transformed(rows_of(star.frame.triad), own.Abar);
    sum.K += sixth_power(star.frame.psi * point.psi()) * own.K;
  }
  const double share = fading(x, &Hole::geometry_radius);
  return {share * sum.Abar, share * sum.K / sixth_power(psi)};
}

FieldState Superposition::field(const std::string& name, const Real3& x) const {
  FieldState sum;
  for (const PlacedStar& star : stars_) {
    if (beyond(star, x) || star.field != name) continue;
    const FieldState own = BoostedPoint(star, x).field();
    sum.value += own.value;
    sum.momentum += own.momentum;
  }
  const double share = fading(x, &Hole::matter_radius);
  return {share * sum.value, share * sum.momentum};
}

// Where fluids overlap, their densities and pressures add, and the velocity is their mean.
MovingFluid Superposition::fluid(const Real3& x) const {
  MovingFluid sum;
  for (const PlacedStar& star : stars_) {
    if (beyond(star, x) || !star.isolated->fluid) continue;
    const BoostedPoint point(star, x);
    const FluidState own = point.fluid();
    if (!(own.rest_density > 0)) continue;
    const double share = std::pow(fading(x, &Hole::matter_radius), 2);
    const double before = sum.state.rest_density;
    sum.state = {before + share * own.rest_density, sum.state.pressure + share * own.pressure,
                 sum.state.energy_density + share * own.energy_density};
    const double weight = before > 0 ? before / sum.state.rest_density : 0;
    sum.velocity = weight * sum.velocity + (1 - weight) * point.fluid_velocity();
  }
  return sum;
}

Gauge Superposition::gauge(const Real3& x) const {
  Gauge gauge;
  const double holes = psi_of_holes(x);
  double psi = 1 + holes;
  for (const PlacedStar& star : stars_) {
    const BoostedPoint point(star, x);
    const LocalFrame& frame = star.frame;
    psi += psi_term(star, point);
    gauge.lapse *= point.lapse();
    if (!moves(star)) continue;
    gauge.shift = gauge.shift +
                  (frame.lapse / (frame.psi * frame.psi)) * contract(inverted(frame.triad), point.shift());
  }
  return {gauge.lapse * lapse_of_holes(holes, psi), fading(x, &Hole::geometry_radius) * gauge.shift};
}

}  // namespace cttk
