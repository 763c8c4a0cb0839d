#include "kernels/physics/hamiltonian.hpp"

#include <cmath>

#include "kernels/loop/loop.hpp"
#include "kernels/stencil/derivatives.hpp"

namespace cttk {
namespace {

KOKKOS_FORCEINLINE_FUNCTION double K_squared(const CurvatureTerms& terms, const Cell& cell) {
  const double psi_m4 = 1 / squared(squared(terms.psi(cell)));
  return terms.laplacian_term(cell) + 1.5 * psi_m4 * psi_m4 * psi_m4 * terms.Abar2(cell) +
         24 * pi * terms.matter.G * terms.matter.rho(cell, psi_m4);
}

struct PsiSource {
  double psi, psi5;
  double value;
  double terms_squared;
  double derivative;
};

KOKKOS_FORCEINLINE_FUNCTION PsiSource source_of(const PsiEquation& equation, const Cell& cell) {
  const double psi = equation.psi(cell);
  const double psi4 = squared(squared(psi));
  const double psi_m4 = 1 / psi4;
  const double coupling = 2 * pi * equation.matter.G;
  const double expansion = psi4 * equation.K2 * (1.0 / 12);
  const double shear = psi_m4 * psi_m4 * equation.Abar2(cell) * (1.0 / 8);
  const double matter = coupling * psi4 * equation.matter.rho(cell, psi_m4);
  return {psi, psi * psi4, psi * (expansion - shear - matter),
          squared(psi) * (squared(expansion) + squared(shear) + squared(matter)),
          5 * expansion + 7 * shear - coupling * psi4 * equation.matter.response(cell, psi_m4)};
}

template <int Order>
void laplacian_term_on(const LevelCells& level, const ConformalFactor& psi, const Cells<double>& result) {
  const Derivatives<Order> d{level.geometry.inverse_spacing()};
  for_each_cell(
      "cttk::laplacian_term", level.extent, KOKKOS_LAMBDA(const Cell& cell) {
        result(cell) = 12 * d.laplacian(psi.u.around(cell)) / (psi(cell) * squared(squared(psi(cell))));
      });
}

template <int Order>
Sums<PsiSums::count> psi_residual_on(const LevelCells& level, const PsiEquation& equation,
                                     const Cells<float>& r, const Cells<float>& q) {
  const Derivatives<Order> d{level.geometry.inverse_spacing()};
  const double h2 = squared(level.geometry.spacing[0]);
  return sum_over_cells<PsiSums::count>(
      "cttk::psi_residual", level.extent, KOKKOS_LAMBDA(const Cell& cell) {
        const PsiSource source = source_of(equation, cell);
        const double laplacian = d.laplacian(equation.psi.u.around(cell));
        const double residual = source.value - laplacian;
        r(cell) = static_cast<float>(h2 * residual);
        q(cell) = static_cast<float>(source.derivative > 0 ? h2 * source.derivative : 0);
        const double open = level.open(cell);
        return Sums<PsiSums::count>{open * residual, open * squared(residual),
                                    open * (squared(laplacian) + source.terms_squared), open * source.psi5,
                                    source.psi > 0 ? 0 : open};
      });
}

}  // namespace

void squared_mean_curvature(const Extent& extent, const CurvatureTerms& terms, const Cells<double>& K2) {
  for_each_cell(
      "cttk::K_squared", extent, KOKKOS_LAMBDA(const Cell& cell) { K2(cell) = K_squared(terms, cell); });
}

void mean_curvature(const Extent& extent, const CurvatureTerms& terms, double sign, const Cells<double>& K) {
  for_each_cell(
      "cttk::K", extent, KOKKOS_LAMBDA(const Cell& cell) {
        const double K2 = K_squared(terms, cell);
        K(cell) = sign * std::sqrt(K2 < 0 ? 0 : K2);
      });
}

void laplacian_term(const LevelCells& level, int order, const ConformalFactor& psi,
                    const Cells<double>& result) {
  with_order(order, [&](auto p) { laplacian_term_on<decltype(p)::value>(level, psi, result); });
}

Sums<PsiSums::count> psi_residual(const LevelCells& level, int order, const PsiEquation& equation,
                                  const Cells<float>& r, const Cells<float>& q) {
  return with_order(order,
                    [&](auto p) { return psi_residual_on<decltype(p)::value>(level, equation, r, q); });
}

void psi_source(const Extent& extent, const PsiEquation& equation, const Cells<double>& right_side) {
  for_each_cell(
      "cttk::psi_source", extent,
      KOKKOS_LAMBDA(const Cell& cell) { right_side(cell) = source_of(equation, cell).value; });
}

}  // namespace cttk
