#pragma once

#include "drivers/free_data/background.hpp"
#include "drivers/free_data/matter/kinds.hpp"

namespace cttk {

// Initial data as a solution file holds it, with no trace of the method: what the constraints are checked on.
// u, K, Abar and the scalar fields have filled ghosts, or are uniform.
struct Slice {
  const Discretisation& grid;
  Background background;  // only its holes and h count: its M and K are part of the fields below
  MeshField<double> u;
  MeshField<double> K;
  MeshField<double> Abar;  // without the punctures' part
  std::vector<ScalarField> scalars;
  Sources rest;  // all matter but the scalar fields' kinetic and gradient terms

  ConformalFactor psi(int l) const { return {u[l].cells(), background.psi[l].cells()}; }
};

}  // namespace cttk
