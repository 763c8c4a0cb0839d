#pragma once

#include "core/parallel/errors.hpp"
#include "drivers/systems/system.hpp"

namespace cttk {

// A failure after which the state is still sound, and worth saving.
struct OutOfIterations : NoSolution {
  using NoSolution::NoSolution;
};

// The outer iteration on a run's system, with its steps counted over all solves and its failures in words.
class Iteration {
 public:
  // Called with each residual, on every rank. It may throw to end the solve.
  using Observer = std::function<void(int iteration, const Residuals&)>;

  Iteration(State& state, Observer observer, int iterations_before);

  System& system() { return *system_; }

  void expect_few_steps() { outer_.expect_few_steps(); }

  // For a guess on which solver.max_iterations were spent: it is evaluated, and no step is taken.
  void allow_no_steps() { has_steps_ = false; }

  // Goes on from the state as it is. Throws NoSolution if it diverges or uses up solver.max_iterations.
  void solve(double tolerance);

 private:
  State& state_;
  std::unique_ptr<System> system_;
  OuterIteration outer_;
  Observer observer_;
  int iterations_;
  bool has_steps_ = true;
};

}  // namespace cttk
