#include "kernels/physics/constraints.hpp"

#include <cmath>

#include "kernels/loop/loop.hpp"
#include "kernels/stencil/derivatives.hpp"

namespace cttk {
namespace {

// The three terms of d_j Abar_ij, for the row whose components are stored at X, Y and Z.
template <int X, int Y, int Z, int Order>
KOKKOS_FORCEINLINE_FUNCTION Real3 divergence_terms(const Derivatives<Order>& d, const Cells<double>& A,
                                                   const Cell& cell) {
  return {d.template first<0>(A.around(cell, X)), d.template first<1>(A.around(cell, Y)),
          d.template first<2>(A.around(cell, Z))};
}

template <int Order>
Sums<ConstraintSums::count> errors_on(const LevelCells& level, const SliceCells& slice,
                                      const Cells<double>& errors) {
  const Derivatives<Order> d{level.geometry.inverse_spacing()};
  return sum_over_cells<ConstraintSums::count>(
      "cttk::constraints", level.extent, KOKKOS_LAMBDA(const Cell& cell) {
        const double psi = slice.psi(cell);
        const double inverse = 1 / psi;
        const double psi_m2 = squared(inverse);
        const double psi_m6 = psi_m2 * psi_m2 * psi_m2;
        const double K = slice.K(cell);

        const Stencil<double> u = slice.psi.u.around(cell);
        const Real3 bend = (-8 * psi * psi_m6) * Real3{d.template second<0, 0>(u), d.template second<1, 1>(u),
                                                       d.template second<2, 2>(u)};
        const double R = bend[0] + bend[1] + bend[2];
        const double R_terms = std::fabs(bend[0]) + std::fabs(bend[1]) + std::fabs(bend[2]);
        const double KijKij =
            squared(psi_m6) * square(load_tensor(slice.Abar, cell) + load_tensor(slice.bowen_york, cell)) +
            K * K * (1.0 / 3);
        const double energy = 16 * pi * slice.matter.G * slice.matter.rho(cell, squared(psi_m2));
        const double H = R + K * K - KijKij - energy;

        const Real3 x = divergence_terms<0, 1, 2>(d, slice.Abar, cell);
        const Real3 y = divergence_terms<1, 3, 4>(d, slice.Abar, cell);
        const Real3 z = divergence_terms<2, 4, 5>(d, slice.Abar, cell);
        const Real3 divergence{x[0] + x[1] + x[2], y[0] + y[1] + y[2], z[0] + z[1] + z[2]};
        const Real3 slope = (2.0 / 3) * d.gradient(slice.K.around(cell));
        const Real3 current = (8 * pi * slice.matter.G * psi_m6) * slice.matter.psi6_S(cell, psi * psi);
        const Real3 M = psi_m6 * divergence - slope - current;
        const double M_terms = psi_m6 * std::sqrt(dot(x, x) + dot(y, y) + dot(z, z)) + length(slope) +
                               length(current) + least_relative_term * std::fabs(K) * d.inverse_h[0];

        const double M_length = psi_m2 * length(M);
        errors(cell, 0) = H;
        errors(cell, 1) = M_length;
        const double open = level.open(cell);
        const Real3 density = (open * squared(psi * psi * psi)) * M;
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
  return with_order<4>(order, [&](auto p) { return errors_on<decltype(p)::value>(level, slice, errors); });
}

}  // namespace cttk
