#include "core/iteration/outer_iteration.hpp"

#include <cmath>
#include <limits>

#include "core/parallel/region.hpp"

namespace cttk {
namespace {

// The high-order operators are 1 to 2 times the multigrid's.
constexpr double damping = 0.75;
constexpr double growth_that_restarts = 4;
constexpr int slow_steps = 40, long_history = 24;
constexpr double slow_residual = 1e-6;  // after those steps
constexpr int most_retreats = 6;
constexpr int plain_steps_per_retreat = 8;

}  // namespace

OuterIteration::OuterIteration(const Mesh& mesh, Problem& problem, int measured)
    : problem_(problem), anderson_(mesh, problem.unknowns()[0].components(), measured, damping) {}

double OuterIteration::retreat() {
  const MeshField<double>& x = problem_.unknowns();
  anderson_.undo(x);
  anderson_.advance(x, 1);
  double residual = problem_.evaluate();
  for (int halvings = 1; halvings <= 8 && !std::isfinite(residual); ++halvings) {
    anderson_.advance(x, -std::ldexp(1.0, -halvings));
    residual = problem_.evaluate();
  }
  return residual;
}

OuterIteration::Ending OuterIteration::solve(double tolerance, int most_steps, const Observer& observe) {
  anderson_.restart();
  double previous = std::numeric_limits<double>::infinity();
  int retreats = 0, plain_until = 0;
  for (int step = 0;; ++step) {
    double residual = problem_.evaluate();
    if (!std::isfinite(residual) && step > 0 && retreats < most_retreats) {
      residual = retreat();
      plain_until = step + ++retreats * plain_steps_per_retreat;
    }
    if (!std::isfinite(residual)) return Ending::diverged;
    observe(step, residual);
    if (residual <= tolerance) return Ending::converged;
    if (step == most_steps) return Ending::out_of_steps;

    if (step < plain_until || residual > growth_that_restarts * previous) anderson_.restart();
    previous = residual;
    if (step == slow_steps && residual > slow_residual && !strengthened_ && problem_.strengthen()) {
      anderson_.deepen(long_history);
      strengthened_ = true;
    }
    problem_.precondition(anderson_.correction());
    const Region region("cttk::anderson");
    anderson_.step(problem_.unknowns());
  }
}

}  // namespace cttk
