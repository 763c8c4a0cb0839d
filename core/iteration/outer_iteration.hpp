#pragma once

#include <functional>

#include "core/iteration/anderson.hpp"

namespace cttk {

// Anything with a residual and a preconditioner. Both are collective.
class Problem {
 public:
  virtual ~Problem() = default;

  virtual const MeshField<double>& unknowns() const = 0;

  // The relative size of the residual; infinite if the unknowns have left the region where it is defined.
  virtual double evaluate() = 0;

  // Turns the last residual into a correction.
  virtual void precondition(const MeshField<float>& correction) = 0;

  // Called once if convergence is slow. Returns whether it has taken a dearer preconditioner, and is worth a
  // long history.
  virtual bool strengthen() { return false; }
};

// Residual, preconditioner, Anderson step, until the tolerance is met. There is no inner solve.
// A step that leaves the residual undefined is taken back and shortened, and plain steps follow for a while.
class OuterIteration {
 public:
  enum class Ending { converged, diverged, out_of_steps };

  // Called with each finite residual, on every rank. It may throw to end the solve.
  using Observer = std::function<void(int step, double residual)>;

  // The first `measured` components of the unknowns decide the mixing.
  OuterIteration(const Mesh& mesh, Problem& problem, int measured);

  // Goes on from the unknowns as they are.
  Ending solve(double tolerance, int most_steps, const Observer& observe);

 private:
  double retreat();

  Problem& problem_;
  Anderson anderson_;
  bool strengthened_ = false;
};

}  // namespace cttk
