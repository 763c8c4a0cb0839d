// The physical variables, as kernels read them.
#pragma once

#include <cmath>

#include "kernels/loop/sums.hpp"
#include "kernels/physics/symmetric_tensor.hpp"

namespace cttk {

// psi = 1 + u + the holes' closed form. Solving for u, not 1 + u, keeps the digits of the far field.
struct ConformalFactor {
  Cells<double> u;
  Cells<double> punctures;

  KOKKOS_FORCEINLINE_FUNCTION double operator()(const Cell& cell) const {
    return 1 + u(cell) + punctures(cell);
  }

  bool is_uniform() const { return u.is_uniform() && punctures.is_uniform(); }
};

// All matter, sorted by how it depends on psi:
//   rho = rho_0 + psi^-4 rho_4 + psi^-8 rho_8 + psi^-12 rho_12, with psi^-6 for psi^-8 if `conserved`
//   S_i = (S + psi^2 S_2)_i, and that times psi^-6 if `rescaled`
struct MatterTerms {
  Cells<double> rho_0, rho_4, rho_8, rho_12;
  Cells<double> S, S_2;
  double G;
  bool rescaled;
  bool conserved = false;

  // psi^4 times the third term. Here and below, a blend vectorises better than a branch.
  KOKKOS_FORCEINLINE_FUNCTION double diluted(const Cell& cell, double psi_m2) const {
    const double weight = conserved ? 1.0 : 0.0;
    return (weight + (1 - weight) * psi_m2) * psi_m2 * rho_8(cell);
  }

  KOKKOS_FORCEINLINE_FUNCTION double rho(const Cell& cell, double psi_m2) const {
    const double psi_m4 = psi_m2 * psi_m2;
    return rho_0(cell) + psi_m4 * (rho_4(cell) + diluted(cell, psi_m2) + psi_m4 * psi_m4 * rho_12(cell));
  }

  // d(psi^5 rho)/dpsi over psi^4
  KOKKOS_FORCEINLINE_FUNCTION double response(const Cell& cell, double psi_m2) const {
    const double psi_m4 = psi_m2 * psi_m2;
    return 5 * rho_0(cell) + psi_m4 * (rho_4(cell) - (conserved ? 1.0 : 3.0) * diluted(cell, psi_m2) -
                                       7 * psi_m4 * psi_m4 * rho_12(cell));
  }

  // psi^6 S_i is this times (S + psi^2 S_2)_i.
  KOKKOS_FORCEINLINE_FUNCTION double volume_factor(double psi2) const {
    const double weight = rescaled ? 0.0 : 1.0;
    return weight * (psi2 * psi2 * psi2) + (1 - weight);
  }

  KOKKOS_FORCEINLINE_FUNCTION Real3 psi6_S(const Cell& cell, double psi2) const {
    return volume_factor(psi2) * (S.vector(cell) + psi2 * S_2.vector(cell));
  }
};

KOKKOS_FORCEINLINE_FUNCTION SymmetricTensor load_tensor(const Cells<double>& A, const Cell& cell,
                                                        int first = 0) {
  return {A(cell, first),     A(cell, first + 1), A(cell, first + 2),
          A(cell, first + 3), A(cell, first + 4), A(cell, first + 5)};
}

KOKKOS_FORCEINLINE_FUNCTION void store_tensor(const Cells<double>& A, const Cell& cell,
                                              const SymmetricTensor& value, int first = 0) {
  A(cell, first) = value.xx;
  A(cell, first + 1) = value.xy;
  A(cell, first + 2) = value.xz;
  A(cell, first + 3) = value.yy;
  A(cell, first + 4) = value.yz;
  A(cell, first + 5) = value.zz;
}

KOKKOS_FORCEINLINE_FUNCTION Real3 load_vector(const Cells<double>& v, const Cell& cell, int first) {
  return {v(cell, first), v(cell, first + 1), v(cell, first + 2)};
}

KOKKOS_FORCEINLINE_FUNCTION void store_vector(const Cells<double>& v, const Cell& cell, const Real3& value,
                                              int first = 0) {
  v(cell, first) = value[0];
  v(cell, first + 1) = value[1];
  v(cell, first + 2) = value[2];
}

KOKKOS_FORCEINLINE_FUNCTION double squared(double x) { return x * x; }

// A level as the physics kernels need it. Those of the iteration take a batch of levels too.
struct LevelCells {
  Extent extent;
  Geometry geometry;
  Cells<float> weight;  // of a cell in the sums: its relative volume, or zero if it is covered
  Real3 centre;         // of the fall-off, and the origin of x in the compact split

  // The factor of the multigrid's scaling.
  KOKKOS_FORCEINLINE_FUNCTION double h2(const Cell& cell) const {
    return squared(geometry.spacing_at(cell)[0]);
  }
};

// Terms smaller than this times K / h are rounding error, and no measure of an equation's size.
constexpr double least_relative_term = 1e-6;

}  // namespace cttk
