// The momentum constraint, with src_i = (2/3) psi^6 d_i K + 8 pi G psi^6 S_i - D^j (the known Abar_ij):
//   direct       D^2 W_i + (1/3) D_i D.W + R_ij W^j = src_i
//   noncompact   lap V_i = src_i,   lap U = -(1/4) div V
//   compact      lap V_i = src_i,   lap U = -x^j src_j
#pragma once

#include "kernels/physics/abar.hpp"

namespace cttk {

struct MomentumSource {
  ConformalFactor psi;
  Cells<double> K;
  MatterTerms matter;
  Cells<double> divergence;  // of the known Abar, and then the size of its terms
};

struct MomentumSums {
  // The first four are the plain sums of each component's residual.
  enum { residual_squared = 4, terms_squared, U_residual_squared, U_terms_squared, count };
};

// r = sqrt(gbar) (right side - left side) - offset, with its index up and in the multigrid's scaling. Returns
// sums over the open cells.
Sums<MomentumSums::count> momentum_residual(const LevelCells& level, const VectorPotential& W,
                                            const MomentumSource& source, const Sums<4>& offset,
                                            const Cells<float>& r);

// Stores the first two terms of src_i, and returns the sum over the open cells of their lengths.
double momentum_source(const LevelCells& level, int order, const MomentumSource& source,
                       const Cells<double>& src);

}  // namespace cttk
