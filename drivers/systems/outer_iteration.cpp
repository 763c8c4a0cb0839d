#include "drivers/systems/outer_iteration.hpp"

#include <cmath>
#include <limits>

#include "core/field/reductions.hpp"
#include "core/parallel/errors.hpp"
#include "core/parallel/region.hpp"

namespace cttk {
namespace {

// The high-order operators are 1 to 2 times the multigrid's.
constexpr double damping = 0.75;
constexpr double growth_that_restarts = 4;

std::string likely_cause(const RunFile& run) {
  if (run.solver.method == Method::cttk && !run.solver.conformal_factor.profile->constant())
    return " K^2 may be too near zero somewhere: try a flatter solver.conformal_factor.";
  if (run.solver.method == Method::cttk || run.matter.vacuum()) return "";
  return fmt::format(
      " The {} equations may have no solution for matter this strong: try a weaker or less compact cloud{}.",
      run.solver.method == Method::ctt ? "ctt" : "hybrid",
      run.punctures.empty() ? "" : ", or matter.flatten_at_punctures = true");
}

// U is a length, while u and W are pure numbers.
int dimensionless_components(const State& state) { return std::min(state.components(), state.first_W() + 3); }

}  // namespace

OuterIteration::OuterIteration(State& state, Observer observer, int iterations_before)
    : state_(state),
      equations_(state),
      anderson_(state.grid.mesh(), state.components(), dimensionless_components(state), damping),
      observer_(std::move(observer)),
      iterations_(iterations_before) {}

void OuterIteration::solve(double tolerance) {
  anderson_.restart();
  double previous = std::numeric_limits<double>::infinity();
  for (int step = 0;; ++step, ++iterations_) {
    const Residuals residuals = equations_.evaluate();
    const double residual = residuals.largest();
    if (!std::isfinite(residual))
      throw NoSolution(
          fmt::format("no solution found: the iteration diverged at step {}, and did not converge.{}",
                      iterations_, likely_cause(state_.run)));
    observer_(iterations_, residuals);
    if (residual <= tolerance) return;
    if (step == state_.run.solver.max_iterations)
      throw OutOfIterations(fmt::format(
          "not converged: the residual is {:.3g} after solver.max_iterations = {}, above the tolerance "
          "{:.3g}.{}",
          residual, step, tolerance, residual > 1e-3 && step >= 30 ? likely_cause(state_.run) : ""));

    if (residual > growth_that_restarts * previous) anderson_.restart();
    previous = residual;
    equations_.precondition(anderson_.correction());
    const Region region("cttk::anderson");
    anderson_.step(state_.unknowns);
  }
}

}  // namespace cttk
