// The conformal metric, as kernels read it. Those in the iteration are compiled once for each of the two
// types below, so a flat run pays nothing for curved ones.
#pragma once

#include "kernels/physics/curvature.hpp"
#include "kernels/physics/variables.hpp"
#include "kernels/stencil/derivatives.hpp"

namespace cttk {

// All that is stored is zero in flat space, so a uniform field will do there.
struct CurvedMetric {
  static constexpr bool curved = true;
  // gbar^ij - delta^ij, then gbar^ij Gamma^k_ij and R.
  static constexpr int first_Gamma = 6, ricci = 9, terms_count = 10;
  // Gamma^k_ij, then Z^i_l (curvature.hpp). Only the momentum constraint needs them.
  static constexpr int first_Z = 18, connection_count = 27;

  Cells<double> terms;
  Cells<double> connection;

  KOKKOS_FORCEINLINE_FUNCTION SymmetricTensor inverse(const Cell& cell) const {
    return plus_delta(load_tensor(terms, cell), 1.0);
  }
  KOKKOS_FORCEINLINE_FUNCTION double root_determinant(const Cell& cell) const {
    return 1 / std::sqrt(determinant(inverse(cell)));
  }
  KOKKOS_FORCEINLINE_FUNCTION double R(const Cell& cell) const { return terms(cell, ricci); }
  KOKKOS_FORCEINLINE_FUNCTION Real3 mean_Gamma(const Cell& cell) const {
    return load_vector(terms, cell, first_Gamma);
  }
  KOKKOS_FORCEINLINE_FUNCTION SymmetricTensor Gamma(const Cell& cell, int k) const {
    return load_tensor(connection, cell, 6 * k);
  }
  KOKKOS_FORCEINLINE_FUNCTION Connection<double> Gamma(const Cell& cell) const {
    return {Gamma(cell, 0), Gamma(cell, 1), Gamma(cell, 2)};
  }

  KOKKOS_FORCEINLINE_FUNCTION Real3 raised(const Cell& cell, const Real3& v) const {
    return contract(inverse(cell), v);
  }

  // A_ij A^ij
  KOKKOS_FORCEINLINE_FUNCTION double square_of(const Cell& cell, const SymmetricTensor& A) const {
    return contract(A, transformed(rows_of(inverse(cell)), A));
  }

  // The three terms of D^2 f that are left in flat space, and the rest.
  template <int Order>
  KOKKOS_FORCEINLINE_FUNCTION Sums<4> laplacian_terms(const Cell& cell, const Derivatives<Order>& d,
                                                      const Stencil<double>& f) const {
    const SymmetricTensor g = inverse(cell);
    return {g.xx * d.template second<0, 0>(f), g.yy * d.template second<1, 1>(f),
            g.zz * d.template second<2, 2>(f),
            2 * (g.xy * d.template nested<0, 1>(f) + g.xz * d.template nested<0, 2>(f) +
                 g.yz * d.template nested<1, 2>(f)) -
                dot(mean_Gamma(cell), d.gradient(f))};
  }

  template <int Order>
  KOKKOS_FORCEINLINE_FUNCTION double laplacian(const Cell& cell, const Derivatives<Order>& d,
                                               const Stencil<double>& f) const {
    const Sums<4> parts = laplacian_terms(cell, d, f);
    return parts[0] + parts[1] + parts[2] + parts[3];
  }
};

struct FlatMetric {
  static constexpr bool curved = false;

  KOKKOS_FORCEINLINE_FUNCTION double root_determinant(const Cell&) const { return 1; }
  KOKKOS_FORCEINLINE_FUNCTION double R(const Cell&) const { return 0; }
  KOKKOS_FORCEINLINE_FUNCTION Real3 raised(const Cell&, const Real3& v) const { return v; }
  KOKKOS_FORCEINLINE_FUNCTION double square_of(const Cell&, const SymmetricTensor& A) const {
    return square(A);
  }

  template <int Order>
  KOKKOS_FORCEINLINE_FUNCTION Sums<4> laplacian_terms(const Cell&, const Derivatives<Order>& d,
                                                      const Stencil<double>& f) const {
    return {d.template second<0, 0>(f), d.template second<1, 1>(f), d.template second<2, 2>(f), 0};
  }

  template <int Order>
  KOKKOS_FORCEINLINE_FUNCTION double laplacian(const Cell&, const Derivatives<Order>& d,
                                               const Stencil<double>& f) const {
    return d.laplacian(f);
  }
};

inline bool is_flat(const CurvedMetric& metric) { return metric.terms.is_uniform(); }

// Calls `call` with the metric as the cheaper type that can hold it.
template <class Call>
auto with_metric(const CurvedMetric& metric, const Call& call) {
  return is_flat(metric) ? call(FlatMetric{}) : call(metric);
}

}  // namespace cttk
