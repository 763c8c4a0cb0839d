#include "core/iteration/outer_iteration.hpp"

#include <cmath>
#include <limits>

#include "core/parallel/region.hpp"

namespace cttk {
namespace {

constexpr double growth_that_restarts = 4;
constexpr double likely_gain = 8;  // of one step
constexpr int few_steps = 20, short_history = 2;
constexpr int slow_steps = 40, long_history = 24;
constexpr double slow_residual = 1e-6;  // after those steps
constexpr int most_retreats = 6;
constexpr int plain_steps_per_retreat = 8;

}  // namespace

OuterIteration::OuterIteration(const Mesh& mesh, Problem& problem, int measured)
    : mesh_(mesh), problem_(problem), measured_(measured) {}

double OuterIteration::retreat() {
  const MeshField<double>& x = problem_.unknowns();
  Anderson& anderson = anderson_.value();
  anderson.undo(x);
  anderson.advance(x, 1);
  double residual = problem_.evaluate(Restriction::in_turn);
  for (int halvings = 1; halvings <= 8 && !std::isfinite(residual); ++halvings) {
    anderson.advance(x, -std::ldexp(1.0, -halvings));
    residual = problem_.evaluate(Restriction::in_turn);
  }
  return residual;
}

double OuterIteration::evaluate(double tolerance, bool may_be_last) {
  if (may_be_last || mesh_.levels() <= 2) return problem_.evaluate(Restriction::in_turn);
  const double residual = problem_.evaluate(Restriction::at_once);
  return residual <= tolerance ? problem_.evaluate(Restriction::in_turn) : residual;
}

void OuterIteration::prepare_history(int step, double residual) {
  if (!anderson_)
    anderson_.emplace(mesh_, problem_.unknowns()[0].components(), measured_, problem_.damping(),
                      expects_few_steps_ ? short_history : anderson_depth);
  if (step == few_steps && expects_few_steps_) {
    anderson_->deepen(anderson_depth);
    expects_few_steps_ = false;
  }
  if (step == slow_steps && residual > slow_residual && !strengthened_ && problem_.strengthen()) {
    anderson_->deepen(long_history);
    strengthened_ = true;
  }
}

OuterIteration::Ending OuterIteration::solve(double tolerance, int most_steps, const Observer& observe) {
  double previous = std::numeric_limits<double>::infinity();
  int retreats = 0, plain_until = 1;
  for (int step = 0;; ++step) {
    double residual = evaluate(tolerance, step == 0 || previous <= likely_gain * tolerance);
    if (!std::isfinite(residual) && step > 0 && retreats < most_retreats) {
      residual = retreat();
      plain_until = step + ++retreats * plain_steps_per_retreat;
    }
    if (!std::isfinite(residual)) return Ending::diverged;
    observe(step, residual);
    if (residual <= tolerance) return Ending::converged;
    if (step == most_steps) return Ending::out_of_steps;

    prepare_history(step, residual);
    Anderson& anderson = anderson_.value();
    if (step < plain_until || residual > growth_that_restarts * previous) anderson.restart();
    previous = residual;
    problem_.precondition(anderson.correction());
    const Region region("cttk::anderson");
    anderson.step(problem_.unknowns());
  }
}

}  // namespace cttk
