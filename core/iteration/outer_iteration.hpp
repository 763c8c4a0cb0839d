#pragma once

#include <functional>
#include <optional>

#include "core/halo/ghost_filler.hpp"
#include "core/iteration/anderson.hpp"

namespace cttk {

// Anything with a residual and a preconditioner. Both are collective.
class Problem {
 public:
  virtual ~Problem() = default;

  virtual const MeshField<double>& unknowns() const = 0;

  // The relative size of the residual; infinite if the unknowns have left the region where it is defined.
  virtual double evaluate(Restriction restriction) = 0;

  // Turns the last residual into a correction.
  virtual void precondition(const MeshField<float>& correction) = 0;

  // The share of a correction that a plain step takes.
  virtual double damping() const = 0;

  // Called once if convergence is slow. Returns whether it has taken a dearer preconditioner, and is worth a
  // long history.
  virtual bool strengthen() { return false; }
};

// Residual, preconditioner, Anderson step, until the tolerance is met. There is no inner solve.
// Convergence is only ever judged with the levels restricted in turn.
// A step that leaves the residual undefined is taken back and shortened, and plain steps follow for a while.
class OuterIteration {
 public:
  enum class Ending { converged, diverged, out_of_steps };

  // Called with each finite residual, on every rank. It may throw to end the solve.
  using Observer = std::function<void(int step, double residual)>;

  // The first `measured` components of the unknowns decide the mixing.
  OuterIteration(const Mesh& mesh, Problem& problem, int measured);

  // Saves memory with a short history, for as long as the steps are few.
  void expect_few_steps() { expects_few_steps_ = true; }

  // Goes on from the unknowns as they are.
  Ending solve(double tolerance, int most_steps, const Observer& observe);

 private:
  double retreat();
  double evaluate(double tolerance, bool may_be_last);
  void prepare_history(int step, double residual);

  const Mesh& mesh_;
  Problem& problem_;
  int measured_;
  std::optional<Anderson> anderson_;  // from the first step on
  bool expects_few_steps_ = false;
  bool strengthened_ = false;
};

}  // namespace cttk
