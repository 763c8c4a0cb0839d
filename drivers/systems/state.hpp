#pragma once

#include "drivers/free_data/free_data.hpp"
#include "drivers/systems/plan.hpp"
#include "kernels/physics/hamiltonian.hpp"
#include "kernels/physics/momentum.hpp"

namespace cttk {

// What a run knows of its slice: the free data, and the unknowns as far as they are solved for.
struct State : FreeData {
  State(const Discretisation& grid, const RunFile& run, Report& report)
      : State(grid, run, plan_of(run), report) {}

  const Plan plan;

  // u; then W, or V and U. Either is left out if the plan does not solve for it.
  std::vector<std::string> names;
  std::vector<Parity> parities;
  MeshField<double> unknowns;

  MeshField<double> u;   // a part of the unknowns, or the user's choice
  MeshField<double> W;   // a part of the unknowns, or zero
  MeshField<double> K;   // with ghosts, or uniform
  double expansion = 0;  // the factor lambda of K^2's free term

  // These two can cancel a net momentum in a closed box.
  Real3 tilt{};    // of K about each hole
  Real3 W_mean{};  // on a curved metric

  // Calls `overwrite` to put a better guess into the unknowns, and keeps what the first guess has fixed.
  void take_guess(const std::function<void()>& overwrite);

  int first_W() const { return plan.solves_psi ? 1 : 0; }
  int components() const { return static_cast<int>(names.size()); }
  // In a closed box a constant can be added to this unknown without changing any flat Laplacian.
  bool has_zero_mode(int component) const;
  // The mean of u that a closed box keeps, at sixth order.
  double u_mean() const { return u_mean_; }

  ConformalFactor psi(int l) const { return {u[l].cells(), background.psi[l].cells()}; }
  VectorPotential potential(int l) const {
    return {plan.solves_W ? run.solver.ansatz : Ansatz::direct, grid.order(), W[l].cells(),
            background.metric(l)};
  }
  MomentumSource momentum_source(int l) const {
    return {psi(l), K[l].cells(), matter.sources.terms(l), background.divergence[l].cells()};
  }

 private:
  State(const Discretisation& grid, const RunFile& run, const Plan& plan, Report& report);

  double u_mean_ = 0;
};

}  // namespace cttk
