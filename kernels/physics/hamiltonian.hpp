// The Hamiltonian constraint:  8 D^2 psi - R psi - (2/3) psi^5 K^2 + psi^-7 Abar^2 = -16 pi G psi^5 rho
#pragma once

#include "kernels/physics/abar.hpp"

namespace cttk {

// Solved for K:  K^2 = scale * shape + (3/2) psi^-12 Abar^2 + 24 pi G rho
struct CurvatureTerms {
  ConformalFactor psi;
  Cells<double> shape;
  Cells<double> Abar2;
  MatterTerms matter;
  double scale = 1;
};

void squared_mean_curvature(const Extent& extent, const CurvatureTerms& terms, const Cells<double>& K2);

// K may share its storage with Abar2. A negative K^2 gives zero: the caller rules that out on the open cells.
void mean_curvature(const Extent& extent, const CurvatureTerms& terms, double sign, const Cells<double>& K);

// The same where psi is a constant and Abar is of W alone, with no stored Abar^2.
void mean_curvature_of_W(const LevelCells& level, const VectorPotential& W, const CurvatureTerms& terms,
                         double psi, double sign, const Cells<double>& K);

// 12 psi^-5 (D^2 psi - R psi / 8), where `bend` is the bracket for u = 0.
void laplacian_term(const LevelCells& level, int order, const CurvedMetric& metric,
                    const ConformalFactor& psi, const Cells<double>& bend, const Cells<double>& result);

// Solved for psi:  D^2 u = R u / 8 - bend + psi^5 scale * shape / 12 - psi^-7 Abar^2 / 8 - 2 pi G psi^5 rho
// scale * shape is K^2, less what cancels any matter that is left out.
struct PsiEquation {
  CurvedMetric metric;
  ConformalFactor psi;
  Cells<double> bend;
  Cells<double> Abar2;
  MatterTerms matter;
  Cells<double> shape;
  double scale;
  bool finds_scale = false;  // else the sums residual and psi5 may be left out
};

struct PsiSums {
  enum { residual_squared, terms_squared, residual, psi5, count };
};

// r = right side - D^2 u, and Newton's term q = d(right side)/dpsi where that is positive, both times
// sqrt(gbar) and in the multigrid's scaling. Returns sums over the open cells; psi5 is that of psi^5 shape,
// and terms_squared is infinite if psi is not positive.
Sums<PsiSums::count> psi_residual(const LevelCells& level, int order, const PsiEquation& equation,
                                  const Cells<float>& r, const Cells<float>& q);

// The right side times sqrt(gbar).
void psi_source(const Extent& extent, const PsiEquation& equation, const Cells<double>& right_side);

}  // namespace cttk
