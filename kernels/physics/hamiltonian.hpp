// The Hamiltonian constraint:  8 lap psi - (2/3) psi^5 K^2 + psi^-7 Abar^2 = -16 pi G psi^5 rho
#pragma once

#include "kernels/physics/variables.hpp"

namespace cttk {

// Solved for K:  K^2 = 12 psi^-5 lap psi + (3/2) psi^-12 Abar^2 + 24 pi G rho
// The hybrid method passes zero for the first two terms.
struct CurvatureTerms {
  ConformalFactor psi;
  Cells<double> laplacian_term;
  Cells<double> Abar2;
  MatterTerms matter;
};

void squared_mean_curvature(const Extent& extent, const CurvatureTerms& terms, const Cells<double>& K2);

// K may share its storage with Abar2. A negative K^2 gives zero: the caller rules that out on the open cells.
void mean_curvature(const Extent& extent, const CurvatureTerms& terms, double sign, const Cells<double>& K);

// 12 psi^-5 lap psi
void laplacian_term(const LevelCells& level, int order, const ConformalFactor& psi,
                    const Cells<double>& result);

// Solved for psi:  lap u = psi^5 K^2 / 12 - psi^-7 Abar^2 / 8 - 2 pi G psi^5 rho,  with K constant
// The hybrid method passes zero for K and rho, which its K cancels.
struct PsiEquation {
  ConformalFactor psi;
  Cells<double> Abar2;
  MatterTerms matter;
  double K2;
};

struct PsiSums {
  enum { residual, residual_squared, terms_squared, psi5, not_positive, count };
};

// r = right side - lap u, and Newton's term q = d(right side)/dpsi where that is positive, both in the
// multigrid's scaling. Returns sums over the open cells.
Sums<PsiSums::count> psi_residual(const LevelCells& level, int order, const PsiEquation& equation,
                                  const Cells<float>& r, const Cells<float>& q);

void psi_source(const Extent& extent, const PsiEquation& equation, const Cells<double>& right_side);

}  // namespace cttk
