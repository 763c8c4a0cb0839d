#include "drivers/run/momentum_balance.hpp"

#include <cmath>

#include "core/field/reductions.hpp"
#include "drivers/diagnostics/departure.hpp"
#include "drivers/run/net_momentum.hpp"

namespace cttk {
namespace {

constexpr int most_rounds = 20;
constexpr double most_growth_of_abar = 3;  // by the mean of W
constexpr double farthest = 10;            // in strides

std::vector<double> as_vector(const Real3& v) { return {v[0], v[1], v[2]}; }

}  // namespace

MomentumBalance::MomentumBalance(State& state, Iteration& iteration)
    : state_(state), iteration_(iteration), knob_(choose_knob()) {}

MomentumBalance::Knob MomentumBalance::choose_knob() const {
  const MatterInput& matter = state_.run.matter;
  if (!net_momentum_is_open(state_) || matter.net_momentum == NetMomentum::ignore) return Knob::none;
  if (!state_.holes.empty() && state_.plan.frees_expansion) return Knob::tilt;
  if (matter.net_momentum == NetMomentum::remove && !matter.scalars.empty()) return Knob::shift;
  return state_.background.curved() ? Knob::W_mean : Knob::none;
}

Real3 MomentumBalance::momentum() const {
  return (state_.grid.mesh().volume() / (8 * pi * state_.run.matter.newton_constant)) *
         iteration_.system().mean_source();
}

double MomentumBalance::share() const {
  return length(iteration_.system().mean_source()) / iteration_.system().momentum_terms();
}

void MomentumBalance::turn_to(const Real3& value) {
  if (knob_ == Knob::shift) shift_momenta(state_.grid, state_.background, value - value_, state_.matter);
  if (knob_ == Knob::tilt) state_.tilt = value;
  if (knob_ == Knob::W_mean) state_.W_mean = value;
  value_ = value;
  iteration_.system().refresh();
}

void MomentumBalance::measure_response(double tolerance) {
  first_size_ = describe_momentum(momentum(), share());
  if (knob_ == Knob::shift) {
    stride_ = HUGE_VAL;
    broyden_.emplace(response_to_shift(state_));
    return;
  }
  stride_ = 0.5;
  if (knob_ == Knob::W_mean) {
    const MeshField<double> Gamma = part(state_.background.connection(), 0, CurvedMetric::first_Z);
    const double slope = root_mean_square(state_.grid.mesh(), Gamma);
    first_abar_ = abar_size(state_, true);
    stride_ = slope > 0 ? 2 * first_abar_ / slope : 0;
  }
  const Real3 start = value_, before = momentum();
  std::vector<double> response(9);
  for (int j = 0; j < 3 && stride_ > 0; ++j) {
    if (!momentum_constrained(state_, j)) continue;
    Real3 trial = start;
    trial[j] += 0.05 * stride_;
    turn_to(trial);
    iteration_.solve(std::max(tolerance, 1e-6));
    for (int i = 0; i < 3; ++i) response[3 * j + i] = (momentum() - before)[i] / (0.05 * stride_);
  }
  // An axis along which the metric does not vary has no response but rounding error.
  const double largest = std::abs(*std::max_element(
      response.begin(), response.end(), [](double a, double b) { return std::abs(a) < std::abs(b); }));
  for (double& entry : response) entry = std::abs(entry) < 1e-3 * largest ? 0 : entry;
  broyden_.emplace(response);
  turn_to(start);
  iteration_.solve(tolerance);
}

void MomentumBalance::solve(double tolerance) {
  iteration_.solve(tolerance);
  if (knob_ == Knob::none) return;
  Real3 best = value_;
  double least_share = share();
  for (int round = 0, failures = 0; round < most_rounds && failures < 3 && share() > 10 * tolerance;
       ++round) {
    if (!broyden_) measure_response(tolerance);
    const std::vector<double> step = broyden_.value().step(as_vector(value_), as_vector(momentum()));
    const Real3 change = constrained_part(state_, {step[0], step[1], step[2]});
    if (change == Real3{} || !(length(value_ + change) <= farthest * stride_))
      break;  // what is left is judged later
    turn_to(value_ + std::min(1.0, stride_ / length(change)) * change);
    iteration_.solve(tolerance);
    if (knob_ == Knob::W_mean && abar_size(state_, true) > most_growth_of_abar * first_abar_) {
      best = {};
      break;
    }
    failures += share() > 0.95 * least_share ? 1 : 0;
    if (share() < least_share) best = value_;
    least_share = std::min(least_share, share());
  }
  if (best == value_) return;
  turn_to(best);
  iteration_.solve(tolerance);
}

void MomentumBalance::report(Report& report) const {
  if (knob_ == Knob::shift && broyden_) report_shift(state_, first_size_, report);
  if (knob_ == Knob::tilt && value_ != Real3{})
    report.progress("K leans about the holes by " + to_text(value_) + ", which balances the momentum");
  if (knob_ != Knob::W_mean || value_ == Real3{}) return;
  const std::string text =
      fmt::format("{}; it is cancelled by a mean of W of {}", first_size_, to_text(value_));
  if (length(value_) > 0.02 * stride_)
    report.warn(text + ", which changes the curvature: see how far the slice has moved");
  else
    report.progress(text);
}

}  // namespace cttk
