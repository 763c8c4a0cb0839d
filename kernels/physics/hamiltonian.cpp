#include "kernels/physics/hamiltonian.hpp"

#include <cmath>
#include <limits>

#include "kernels/loop/loop.hpp"
#include "kernels/stencil/derivatives.hpp"

namespace cttk {
namespace {

KOKKOS_FORCEINLINE_FUNCTION double K_squared(const CurvatureTerms& terms, const Cell& cell, double psi_m2,
                                             double Abar2) {
  return terms.scale * terms.shape(cell) + 1.5 * squared(psi_m2 * psi_m2 * psi_m2) * Abar2 +
         24 * pi * terms.matter.G * terms.matter.rho(cell, psi_m2);
}

template <bool UniformPsi = false>
KOKKOS_FORCEINLINE_FUNCTION double K_squared(const CurvatureTerms& terms, const Cell& cell) {
  return K_squared(terms, cell, 1 / squared(terms.psi(any_if<UniformPsi>(cell))), terms.Abar2(cell));
}

KOKKOS_FORCEINLINE_FUNCTION double root_or_zero(double square) { return std::sqrt(square < 0 ? 0 : square); }

template <bool UniformPsi>
void store_K(const Extent& extent, const CurvatureTerms& terms, double sign, const Cells<double>& K) {
  for_each_cell(
      "cttk::K", extent,
      KOKKOS_LAMBDA(const Cell& cell) { K(cell) = sign * root_or_zero(K_squared<UniformPsi>(terms, cell)); });
}

template <int Order>
void store_K_of_W(const LevelCells& level, const Cells<double>& W, const CurvatureTerms& terms, double psi_m2,
                  double sign, const Cells<double>& K) {
  const Derivatives<Order> d{level.geometry.inverse_spacing()};
  for_each_cell(
      "cttk::K_of_W", level.extent, KOKKOS_LAMBDA(const Cell& cell) {
        const double Abar2 = abar_squared_of(d.at(level.geometry, cell), W, cell);
        K(cell) = sign * root_or_zero(K_squared(terms, cell, psi_m2, Abar2));
      });
}

struct PsiSource {
  double psi, psi5;
  double value;
  double terms_squared;
  double derivative;
};

// Flat space in which only Abar^2 is a source, as for holes in an open box by the hybrid method.
struct ShearAlone : FlatMetric {};

bool has_shear_alone(const PsiEquation& equation) {
  const MatterTerms& matter = equation.matter;
  for (const Cells<double>* term :
       {&equation.bend, &matter.rho_0, &matter.rho_4, &matter.rho_8, &matter.rho_12})
    if (!term->is_uniform()) return false;
  return is_flat(equation.metric) && equation.scale == 0 && !equation.finds_scale;
}

KOKKOS_FORCEINLINE_FUNCTION PsiSource source_of(const PsiEquation& equation, const ShearAlone&,
                                                const Cell& cell) {
  const double psi = equation.psi(cell);
  const double shear = equation.Abar2(cell) * (1.0 / 8) / squared(squared(squared(psi)));
  return {psi, 0, -psi * shear, squared(psi * shear), 7 * shear};
}

template <class Metric>
KOKKOS_FORCEINLINE_FUNCTION PsiSource source_of(const PsiEquation& equation, const Metric& metric,
                                                const Cell& cell) {
  const double psi = equation.psi(cell);
  const double psi_m2 = 1 / squared(psi);
  const double psi4 = squared(squared(psi));
  const double coupling = 2 * pi * equation.matter.G;
  const double shaped = psi4 * equation.shape(cell);
  const double expansion = shaped * (equation.scale * (1.0 / 12));
  const double shear = squared(psi_m2 * psi_m2) * equation.Abar2(cell) * (1.0 / 8);
  const double matter = coupling * psi4 * equation.matter.rho(cell, psi_m2);
  const double bend = equation.bend(cell);
  PsiSource source{psi, psi * shaped, psi * (expansion - shear - matter) - bend,
                   squared(psi) * (squared(expansion) + squared(shear) + squared(matter)) + squared(bend),
                   5 * expansion + 7 * shear - coupling * psi4 * equation.matter.response(cell, psi_m2)};
  if (Metric::curved) {
    source.value += metric.R(cell) * equation.psi.u(cell) * (1.0 / 8);
    source.derivative += metric.R(cell) * (1.0 / 8);
  }
  return source;
}

template <int Order, class Metric>
void laplacian_term_on(const LevelCells& level, const Metric& metric, const ConformalFactor& psi,
                       const Cells<double>& bend, const Cells<double>& result) {
  const Derivatives<Order> d{level.geometry.inverse_spacing()};
  for_each_cell(
      "cttk::laplacian_term", level.extent, KOKKOS_LAMBDA(const Cell& cell) {
        const double bracket =
            metric.laplacian(cell, d, psi.u.around(cell)) - metric.R(cell) * psi.u(cell) / 8 + bend(cell);
        result(cell) = 12 * bracket / (psi(cell) * squared(squared(psi(cell))));
      });
}

template <int Order, class Metric>
Sums<PsiSums::count> psi_residual_on(const LevelCells& level, const PsiEquation& equation,
                                     const Metric& metric, const Cells<float>& r, const Cells<float>& q) {
  const Derivatives<Order> d{level.geometry.inverse_spacing()};
  constexpr bool shear_alone = std::is_same_v<Metric, ShearAlone>;
  constexpr int count = shear_alone ? PsiSums::residual : PsiSums::count;
  double infinity = std::numeric_limits<double>::infinity();  // clang-tidy 14 takes a constant for narrowed
  const auto terms = KOKKOS_LAMBDA(const Cell& cell) {
    const PsiSource source = source_of(equation, metric, cell);
    const double h2 = level.h2(cell);
    const double laplacian = metric.laplacian(cell, d.at(level.geometry, cell), equation.psi.u.around(cell));
    const double weight = metric.root_determinant(cell);
    const double residual = weight * (source.value - laplacian);
    r(cell) = static_cast<float>(h2 * residual);
    q(cell) = static_cast<float>(shear_alone || source.derivative > 0 ? h2 * weight * source.derivative : 0);
    const double share = level.weight(cell);
    const double size = share * squared(weight) * (squared(laplacian) + source.terms_squared);
    const Sums<PsiSums::count> all{share * squared(residual), share * source.psi < 0 ? infinity : size,
                                   share * residual, share * weight * source.psi5};
    Sums<count> sums;
    for (int n = 0; n < count; ++n) sums[n] = all[n];
    return sums;
  };
  if constexpr (shear_alone) {
    const Sums<count> sums = sum_over_cells<count, 16>(
        "cttk::psi_residual", level.extent, terms,
        {{equation.psi.u, Order / 2}, equation.psi.punctures, equation.Abar2, r, q});
    return {sums[0], sums[1], 0, 0};
  } else {
    return sum_over_cells<count>("cttk::psi_residual", level.extent, terms);
  }
}

}  // namespace

void squared_mean_curvature(const Extent& extent, const CurvatureTerms& terms, const Cells<double>& K2) {
  for_each_cell(
      "cttk::K_squared", extent, KOKKOS_LAMBDA(const Cell& cell) { K2(cell) = K_squared(terms, cell); });
}

void mean_curvature(const Extent& extent, const CurvatureTerms& terms, double sign, const Cells<double>& K) {
  (terms.psi.is_uniform() ? store_K<true> : store_K<false>)(extent, terms, sign, K);
}

void mean_curvature_of_W(const LevelCells& level, const VectorPotential& W, const CurvatureTerms& terms,
                         double psi, double sign, const Cells<double>& K) {
  with_order(W.order, [&](auto p) {
    store_K_of_W<decltype(p)::value>(level, W.unknowns, terms, 1 / squared(psi), sign, K);
  });
}

void laplacian_term(const LevelCells& level, int order, const CurvedMetric& metric,
                    const ConformalFactor& psi, const Cells<double>& bend, const Cells<double>& result) {
  with_order(order, [&](auto p) { laplacian_term_on<decltype(p)::value>(level, metric, psi, bend, result); });
}

Sums<PsiSums::count> psi_residual(const LevelCells& level, int order, const PsiEquation& equation,
                                  const Cells<float>& r, const Cells<float>& q) {
  const auto residual_with = [&](const auto& metric) {
    return with_order(
        order, [&](auto p) { return psi_residual_on<decltype(p)::value>(level, equation, metric, r, q); });
  };
  return has_shear_alone(equation) ? residual_with(ShearAlone{})
                                   : with_metric(equation.metric, residual_with);
}

void psi_source(const Extent& extent, const PsiEquation& equation, const Cells<double>& right_side) {
  for_each_cell(
      "cttk::psi_source", extent, KOKKOS_LAMBDA(const Cell& cell) {
        right_side(cell) =
            equation.metric.root_determinant(cell) * source_of(equation, equation.metric, cell).value;
      });
}

}  // namespace cttk
