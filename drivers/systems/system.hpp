#pragma once

#include <algorithm>

#include "core/iteration/outer_iteration.hpp"
#include "core/multigrid/multigrid.hpp"
#include "drivers/systems/state.hpp"

namespace cttk {

// The L2 norm of each discrete equation's residual over that of its terms.
struct Residuals {
  double hamiltonian = 0;
  double momentum = 0;

  double largest() const { return std::max(hamiltonian, momentum); }
};

// A method's discrete equations, and the steps from which each builds them.
// Only the residual defines the answer; the multigrid decides how fast it is reached.
class System : public Problem {
 public:
  const MeshField<double>& unknowns() const final { return state_.unknowns; }

  // Brings ghosts and K up to date. The result is infinite if psi is not positive or anything is not finite.
  // Throws NoSolution if K^2 is negative.
  double evaluate(Restriction restriction) final;
  double damping() const final;
  void precondition(const MeshField<float>& correction) final;
  bool strengthen() final;

  // Before the first step, and after the free data have changed.
  void refresh();

  // After the last step.
  virtual void finish();

  const Residuals& residuals() const { return residuals_; }

  // On a torus the mean of the momentum constraint's source cannot be solved for, and is left out of the
  // residual. These are that mean, and the root mean square of the equation's terms.
  Real3 mean_source() const { return {offset_[0], offset_[1], offset_[2]}; }
  double momentum_terms() const { return momentum_terms_; }

 protected:
  // With `exact_mean`, the mean of u is held at sixth order and not by the midpoint rule.
  System(State& state, bool exact_mean);

  // The method's own part of refresh() and of evaluate().
  virtual void prepare() = 0;
  virtual Residuals equations() = 0;

  void store_abar_squared(const MeshField<double>& Abar2) const;

  // w^2 (docs/method.md): 1 without holes, and in a box that is not closed.
  MeshField<double> expansion_shape() const;

  // With the state's expansion as the factor of `shape`. Solves for that factor if the plan frees it.
  double psi_residual(const MeshField<double>& Abar2, const Sources& matter, const MeshField<double>& shape);

  void store_K(const std::function<CurvatureTerms(int level)>& terms) const;
  void fill_K() { filler_.fill(state_.K, K_rules_); }

  double W_residual();

  State& state_;
  const Discretisation& grid_;
  const Mesh& mesh_;
  const MeshField<double> zero_;
  const Sources no_matter_;

 private:
  void hold_mean(int component, double wanted) const;

  const bool exact_mean_;
  GhostFiller filler_;
  BoundaryRules unknown_rules_;
  BoundaryRules K_rules_;
  Multigrid multigrid_;

  Residuals residuals_;
  Sums<4> offset_{};
  double momentum_terms_ = 0;
  double least_psi_terms_ = 0;  // squared
};

template <class Equations>
std::unique_ptr<System> make_system(State& state) {
  return std::make_unique<Equations>(state);
}

}  // namespace cttk
