#pragma once

#include "core/iteration/anderson.hpp"
#include "core/parallel/errors.hpp"
#include "drivers/systems/equations.hpp"

namespace cttk {

// A failure after which the state is still sound, and worth saving.
struct OutOfIterations : NoSolution {
  using NoSolution::NoSolution;
};

// Residual, V-cycle, Anderson step, until the tolerance is met. There is no inner solve.
class OuterIteration {
 public:
  // Called with each residual, on every rank. It may throw to end the solve.
  using Observer = std::function<void(int iteration, const Residuals&)>;

  OuterIteration(State& state, Observer observer, int iterations_before);

  Equations& equations() { return equations_; }

  // Goes on from the state as it is. Throws NoSolution if it diverges or uses up solver.max_iterations.
  void solve(double tolerance);

 private:
  State& state_;
  Equations equations_;
  Anderson anderson_;
  Observer observer_;
  int iterations_;
};

}  // namespace cttk
