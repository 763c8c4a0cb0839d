#include "kernels/physics/constraints.hpp"

#include <cmath>

#include "kernels/loop/loop.hpp"
#include "kernels/physics/background.hpp"

namespace cttk {
namespace {

// The three terms of d_j Abar_ij, for the row whose components are stored at X, Y and Z.
template <int X, int Y, int Z, int Order>
KOKKOS_FORCEINLINE_FUNCTION Real3 divergence_terms(const Derivatives<Order>& d, const Cells<double>& A,
                                                   const Cell& cell) {
  return {d.template first<0>(A.around(cell, X)), d.template first<1>(A.around(cell, Y)),
          d.template first<2>(A.around(cell, Z))};
}

// d_j A_ij, and then the size of its terms.
template <int Order>
KOKKOS_FORCEINLINE_FUNCTION Sums<4> divergence_of(const FlatMetric&, const Derivatives<Order>& d,
                                                  const Cells<double>& A, const Cell& cell) {
  const Real3 x = divergence_terms<0, 1, 2>(d, A, cell);
  const Real3 y = divergence_terms<1, 3, 4>(d, A, cell);
  const Real3 z = divergence_terms<2, 4, 5>(d, A, cell);
  return {x[0] + x[1] + x[2], y[0] + y[1] + y[2], z[0] + z[1] + z[2],
          std::sqrt(dot(x, x) + dot(y, y) + dot(z, z))};
}

template <int Order>
KOKKOS_FORCEINLINE_FUNCTION Sums<4> divergence_of(const CurvedMetric&, const Derivatives<Order>&,
                                                  const Cells<double>&, const Cell&) {
  return {};
}

// With `OnlyPsi`, K and the rest of Abar are uniform, and need no differences.
template <int Order, bool OnlyPsi, class Metric>
Sums<ConstraintSums::count> errors_on(const LevelCells& level, const SliceCells& slice, const Metric& metric,
                                      const Cells<double>& errors) {
  const Derivatives<Order> d{level.geometry.inverse_spacing()};
  return sum_over_cells<ConstraintSums::count>(
      "cttk::constraints", level.extent, KOKKOS_LAMBDA(const Cell& cell) {
        const double psi = slice.psi(cell);
        const double psi_m2 = squared(1 / psi);
        const double psi_m6 = psi_m2 * psi_m2 * psi_m2;
        const double K = slice.K(cell);

        const Sums<4> u = metric.laplacian_terms(cell, d, slice.psi.u.around(cell));
        const double R = (-8 * psi * psi_m6) * (u[0] + u[1] + u[2] + u[3] + slice.bend(cell) -
                                                metric.R(cell) * slice.psi.u(cell) * (1.0 / 8));
        const double R_terms = (8 * psi * psi_m6) * (std::fabs(u[0]) + std::fabs(u[1]) + std::fabs(u[2]) +
                                                     slice.bend(cell, BendTerms::size));
        const SymmetricTensor Abar = load_tensor(slice.Abar, cell) + load_tensor(slice.known_Abar, cell);
        const double KijKij = squared(psi_m6) * metric.square_of(cell, Abar) + K * K * (1.0 / 3);
        const double energy = 16 * pi * slice.matter.G * slice.matter.rho(cell, psi_m2);
        const double H = R + K * K - KijKij - energy;

        const Sums<4> regular = OnlyPsi ? Sums<4>{} : divergence_of(metric, d, slice.Abar, cell);
        const Real3 divergence =
            Real3{regular[0], regular[1], regular[2]} + slice.known_divergence.vector(cell);
        const Real3 slope = OnlyPsi ? Real3{} : (2.0 / 3) * d.gradient(slice.K.around(cell));
        const Real3 current = (8 * pi * slice.matter.G * psi_m6) * slice.matter.psi6_S(cell, psi * psi);
        const Real3 M = psi_m6 * divergence - slope - current;
        const double M_terms = psi_m6 * (regular[3] + slice.known_divergence(cell, 3)) + length(slope) +
                               length(current) + least_relative_term * std::fabs(K) * d.inverse_h[0];

        const double M_length = psi_m2 * std::sqrt(dot(M, metric.raised(cell, M)));
        errors(cell, 0) = H;
        errors(cell, 1) = M_length;
        const double open = level.weight(cell) > 0 ? 1 : 0;
        const Real3 density = (open * squared(psi * psi * psi) * metric.root_determinant(cell)) * M;
        return Sums<ConstraintSums::count>{density[0],
                                           density[1],
                                           density[2],
                                           dot(density, density),
                                           open * squared(H),
                                           open * squared(R_terms + K * K + KijKij + std::fabs(energy)),
                                           open * squared(M_length),
                                           open * squared(psi_m2 * M_terms)};
      });
}

}  // namespace

Sums<ConstraintSums::count> constraint_errors(const LevelCells& level, int order, const SliceCells& slice,
                                              const Cells<double>& errors) {
  if (is_flat(slice.metric) && slice.K.is_uniform() && slice.Abar.is_uniform())
    return with_order<4>(order, [&](auto p) {
      return errors_on<decltype(p)::value, true>(level, slice, FlatMetric{}, errors);
    });
  return with_metric(slice.metric, [&](const auto& metric) {
    return with_order<4>(
        order, [&](auto p) { return errors_on<decltype(p)::value, false>(level, slice, metric, errors); });
  });
}

}  // namespace cttk
