// The physical variables, as kernels read them.
#pragma once

#include <cmath>

#include "kernels/loop/sums.hpp"
#include "kernels/physics/symmetric_tensor.hpp"

namespace cttk {

// psi = 1 + u + sum m / (2r). Solving for u, not 1 + u, keeps the digits of the far field.
struct ConformalFactor {
  Cells<double> u;
  Cells<double> punctures;

  KOKKOS_FORCEINLINE_FUNCTION double operator()(const Cell& cell) const {
    return 1 + u(cell) + punctures(cell);
  }
};

// All matter, sorted by how it depends on psi:
//   rho = rho_0 + psi^-4 rho_4 + psi^-8 rho_8 + psi^-12 rho_12
//   S_i = (S + psi^2 S_2)_i, and that times psi^-6 if `rescaled`
struct MatterTerms {
  Cells<double> rho_0, rho_4, rho_8, rho_12;
  Cells<double> S, S_2;
  double G;
  bool rescaled;

  KOKKOS_FORCEINLINE_FUNCTION double rho(const Cell& cell, double psi_m4) const {
    return rho_0(cell) + psi_m4 * (rho_4(cell) + psi_m4 * (rho_8(cell) + psi_m4 * rho_12(cell)));
  }

  // d(psi^5 rho)/dpsi over psi^4
  KOKKOS_FORCEINLINE_FUNCTION double response(const Cell& cell, double psi_m4) const {
    return 5 * rho_0(cell) + psi_m4 * (rho_4(cell) - psi_m4 * (3 * rho_8(cell) + 7 * psi_m4 * rho_12(cell)));
  }

  KOKKOS_FORCEINLINE_FUNCTION Real3 psi6_S(const Cell& cell, double psi2) const {
    const double weight = rescaled ? 0.0 : 1.0;  // a blend vectorises better than a branch
    return (weight * (psi2 * psi2 * psi2) + (1 - weight)) * (S.vector(cell) + psi2 * S_2.vector(cell));
  }
};

KOKKOS_FORCEINLINE_FUNCTION SymmetricTensor load_tensor(const Cells<double>& A, const Cell& cell) {
  return {A(cell, 0), A(cell, 1), A(cell, 2), A(cell, 3), A(cell, 4), A(cell, 5)};
}

KOKKOS_FORCEINLINE_FUNCTION void store_tensor(const Cells<double>& A, const Cell& cell,
                                              const SymmetricTensor& value) {
  A(cell, 0) = value.xx;
  A(cell, 1) = value.xy;
  A(cell, 2) = value.xz;
  A(cell, 3) = value.yy;
  A(cell, 4) = value.yz;
  A(cell, 5) = value.zz;
}

KOKKOS_FORCEINLINE_FUNCTION void store_vector(const Cells<double>& v, const Cell& cell, const Real3& value) {
  v(cell, 0) = value[0];
  v(cell, 1) = value[1];
  v(cell, 2) = value[2];
}

KOKKOS_FORCEINLINE_FUNCTION double squared(double x) { return x * x; }

KOKKOS_FORCEINLINE_FUNCTION double length(const Real3& v) { return std::sqrt(dot(v, v)); }

// A level as the physics kernels need it.
struct LevelCells {
  Extent extent;
  Geometry geometry;
  Cells<float> open;  // 1 where no finer level covers the cell
  Real3 centre;       // of the fall-off, and the origin of x in the compact split
};

// Terms smaller than this times K / h are rounding error, and no measure of an equation's size.
constexpr double least_relative_term = 1e-6;

}  // namespace cttk
