#pragma once

#include "drivers/free_data/background.hpp"
#include "drivers/free_data/matter/matter.hpp"
#include "kernels/physics/hamiltonian.hpp"
#include "kernels/physics/momentum.hpp"

namespace cttk {

// What a run knows of its slice: the free data, and the unknowns as far as they are solved for.
struct State {
  State(const Discretisation& grid, const RunFile& run, Report& report);

  const Discretisation& grid;
  const RunFile& run;
  Matter matter;
  Background background;
  std::vector<Puncture> holes;  // the user's, with their present bare masses
  Real3 momentum_shift{};       // the a of net_momentum = "remove"

  // u unless the method is cttk; then W, or V and U, unless there is nothing to source them.
  bool solves_psi;
  bool solves_W;
  std::vector<std::string> names;
  std::vector<Parity> parities;
  MeshField<double> unknowns;

  MeshField<double> u;     // a part of the unknowns, or the user's choice
  MeshField<double> W;     // a part of the unknowns, or zero
  MeshField<double> K;     // with ghosts, or uniform
  double constant_K2 = 0;  // of the ctt method

  void place_holes() { background.place(grid, with_images(run.domain, holes)); }

  // Calls `overwrite` to put a better guess into the unknowns, and keeps what the first guess has fixed.
  void take_guess(const std::function<void()>& overwrite);

  // After the last iteration: takes the zero modes out of W, and gives ctt's constant K its field.
  void finish();

  int first_W() const { return solves_psi ? 1 : 0; }
  int components() const { return static_cast<int>(names.size()); }
  // In a closed box a constant can be added to this unknown without changing any Laplacian.
  bool has_zero_mode(int component) const;

  ConformalFactor psi(int l) const { return {u[l].cells(), background.psi[l].cells()}; }
  VectorPotential potential(int l) const {
    return {solves_W ? run.solver.ansatz : Ansatz::direct, grid.order(), W[l].cells()};
  }
  MomentumSource momentum_source(int l) const { return {psi(l), K[l].cells(), matter.sources.terms(l)}; }

  // The hybrid method's K cancels the matter, which leaves none in the equation for psi.
  PsiEquation psi_equation(int l, const MeshField<double>& Abar2) const {
    const Sources& sources = run.solver.method == Method::ctt ? matter.sources : no_matter_;
    return {psi(l), Abar2[l].cells(), sources.terms(l), constant_K2};
  }

 private:
  Sources no_matter_;
};

}  // namespace cttk
