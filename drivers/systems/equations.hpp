#pragma once

#include <algorithm>

#include "core/multigrid/multigrid.hpp"
#include "drivers/systems/state.hpp"

namespace cttk {

// The L2 norm of each discrete equation's residual over that of its terms.
struct Residuals {
  double hamiltonian = 0;
  double momentum = 0;

  double largest() const { return std::max(hamiltonian, momentum); }
};

// The discrete constraints of the cttk, hybrid and ctt methods, and a correction to their unknowns.
// Only the residual defines the answer; the multigrid decides how fast it is reached.
class Equations {
 public:
  explicit Equations(State& state);

  // After the punctures or the matter have changed.
  void refresh();

  // Brings ghosts and K up to date. The result is infinite if psi is not positive or anything is not finite.
  // Throws NoSolution if K^2 is negative.
  Residuals evaluate();

  // Turns the last residual into a correction.
  void precondition(const MeshField<float>& correction);

  // On a torus the mean of the momentum constraint's source cannot be solved for, and is left out of the
  // residual. These are that mean, and the root mean square of the equation's terms.
  Real3 mean_source() const { return {offset_[0], offset_[1], offset_[2]}; }
  double momentum_terms() const { return momentum_terms_; }

 private:
  void update_abar_squared();
  void update_K();
  double psi_residual();
  double W_residual();
  CurvatureTerms curvature_terms(int level, const MeshField<double>& Abar2) const;

  State& state_;
  const Discretisation& grid_;
  const Method method_;
  const bool K_from_integrability_;
  GhostFiller filler_;
  BoundaryRules unknown_rules_;
  BoundaryRules K_rules_;
  Multigrid multigrid_;

  MeshField<double> zero_;
  MeshField<double> Abar2_;
  MeshField<double> laplacian_term_;
  bool K2_needs_checking_ = false;
  Sums<4> offset_{};
  double momentum_terms_ = 0;
};

}  // namespace cttk
