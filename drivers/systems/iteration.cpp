#include "drivers/systems/iteration.hpp"

namespace cttk {
namespace {

// U is a length, while u and W are pure numbers.
int dimensionless_components(const State& state) { return std::min(state.components(), state.first_W() + 3); }

}  // namespace

Iteration::Iteration(State& state, Observer observer, int iterations_before)
    : state_(state),
      system_(state.plan.make_system(state)),
      outer_(state.grid.mesh(), *system_, dimensionless_components(state)),
      observer_(std::move(observer)),
      iterations_(iterations_before) {
  system_->refresh();
}

void Iteration::solve(double tolerance) {
  const int first = iterations_, most = state_.run.solver.max_iterations;
  const OuterIteration::Ending ending = outer_.solve(tolerance, has_steps_ ? most : 0, [&](int step, double) {
    iterations_ = first + step;
    observer_(iterations_, system_->residuals());
  });
  if (ending == OuterIteration::Ending::diverged)
    throw NoSolution(
        fmt::format("no solution found: the iteration diverged at step {}, and did not converge.{}",
                    iterations_ + 1, state_.plan.advice));
  const double residual = system_->residuals().largest();
  if (ending == OuterIteration::Ending::out_of_steps)
    throw OutOfIterations(
        fmt::format("not converged: the residual is {:.3g} after solver.max_iterations = {}, above the "
                    "tolerance {:.3g}.{}",
                    residual, most, tolerance, residual > 1e-5 && most >= 30 ? state_.plan.advice : ""));
}

}  // namespace cttk
