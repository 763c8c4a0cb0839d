// Einstein's constraints on the ADM variables g_ij = psi^4 delta_ij and K_ij = psi^-2 Abar_ij + g_ij K / 3:
//   H   = R + K^2 - K_ij K^ij - 16 pi G rho,                       R = -8 psi^-5 lap psi
//   M_i = D^j K_ij - D_i K - 8 pi G S_i = psi^-6 d_j Abar_ij - (2/3) d_i K - 8 pi G S_i
// The punctures' parts drop out of lap psi and d_j Abar_ij in closed form.
#pragma once

#include "kernels/physics/variables.hpp"

namespace cttk {

struct SliceCells {
  ConformalFactor psi;
  Cells<double> K;
  Cells<double> Abar;  // without the punctures' part
  Cells<double> bowen_york;
  MatterTerms matter;
};

struct ConstraintSums {
  // The first three are the sums of psi^6 M_i, which no W can cancel on a torus.
  enum { density_squared = 3, hamiltonian, hamiltonian_terms, momentum, momentum_terms, count };
};

// Stores H and the length of M_i in two components, and returns sums of squares over the open cells.
// The order may be 4, 6 or 8.
Sums<ConstraintSums::count> constraint_errors(const LevelCells& level, int order, const SliceCells& slice,
                                              const Cells<double>& errors);

}  // namespace cttk
