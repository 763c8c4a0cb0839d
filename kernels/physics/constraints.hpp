// Einstein's constraints on the ADM variables g_ij = psi^4 gbar_ij and K_ij = psi^-2 Abar_ij + g_ij K / 3:
//   H   = R[g] + K^2 - K_ij K^ij - 16 pi G rho,       R[g] = -8 psi^-5 (D^2 psi - R psi / 8)
//   M_i = psi^-6 D^j Abar_ij - (2/3) d_i K - 8 pi G S_i
// The holes' parts of psi and Abar are differentiated in closed form (background.hpp).
#pragma once

#include "kernels/physics/metric.hpp"

namespace cttk {

struct SliceCells {
  CurvedMetric metric;
  ConformalFactor psi;
  Cells<double> bend;
  Cells<double> K;
  Cells<double> Abar;  // the part that is still to be differenced; zero on a curved metric
  Cells<double> known_Abar;
  Cells<double> known_divergence;
  MatterTerms matter;
};

struct ConstraintSums {
  // The first three are the sums of psi^6 sqrt(gbar) M_i, which no W can cancel on a flat torus.
  enum { density_squared = 3, hamiltonian, hamiltonian_terms, momentum, momentum_terms, count };
};

// Stores H and the length of M_i in two components, and returns sums of squares over the open cells.
// The order may be 4, 6 or 8.
Sums<ConstraintSums::count> constraint_errors(const LevelCells& level, int order, const SliceCells& slice,
                                              const Cells<double>& errors);

}  // namespace cttk
