// What the momentum constraint's kernels share, on flat and on curved metrics.
#pragma once

#include "kernels/physics/momentum.hpp"

namespace cttk {

struct SourceTerms {
  Real3 curvature;
  Real3 matter;
  double size_squared;  // of these two and of the known divergence

  KOKKOS_FORCEINLINE_FUNCTION Real3 sum() const { return curvature + matter; }
};

// Of the known divergence, which is read at `at`, and of K's rounding error.
template <int Order>
KOKKOS_FORCEINLINE_FUNCTION double other_terms_squared(const MomentumSource& source,
                                                       const Derivatives<Order>& d, const Cell& cell,
                                                       const Cell& at, double psi6) {
  return squared(source.divergence(at, 3)) +
         squared(least_relative_term * psi6 * d.inverse_h[0] * source.K(cell));
}

template <int Order>
KOKKOS_FORCEINLINE_FUNCTION SourceTerms terms_of(const MomentumSource& source, const Derivatives<Order>& d,
                                                 const Cell& cell) {
  const double psi2 = squared(source.psi(cell));
  const double psi6 = psi2 * psi2 * psi2;
  // Built in place: GCC does not vectorise a loop that copies a named constant into a struct.
  SourceTerms terms{(2.0 / 3 * psi6) * d.gradient(source.K.around(cell)),
                    (8 * pi * source.matter.G) * source.matter.psi6_S(cell, psi2), 0};
  terms.size_squared = dot(terms.curvature, terms.curvature) + dot(terms.matter, terms.matter) +
                       other_terms_squared(source, d, cell, cell, psi6);
  return terms;
}

// Without the punctures' psi^-6, the few cells next to them would make up the whole norm.
KOKKOS_FORCEINLINE_FUNCTION double puncture_weight(const MomentumSource& source, const Cell& cell) {
  const double near = squared(1 + source.psi.punctures(cell));
  return 1 / squared(near * near * near);
}

// The arguments of momentum_residual().
struct ResidualFields {
  LevelCells level;
  Cells<double> W;
  MomentumSource source;
  Sums<4> offset;
  Cells<float> r;

  KOKKOS_FORCEINLINE_FUNCTION double norm_weight(const Cell& cell) const {
    return level.weight(cell) * puncture_weight(source, cell);
  }

  // Stores the first three components of r, and returns their terms of the sums.
  KOKKOS_FORCEINLINE_FUNCTION Sums<MomentumSums::count> record(const Cell& cell, const Real3& right_less_left,
                                                               double terms_squared) const {
    const Real3 residual = right_less_left - Real3{offset[0], offset[1], offset[2]};
    const double weight = norm_weight(cell);
    Sums<MomentumSums::count> sums{};
    for (int i = 0; i < 3; ++i) {
      r(cell, i) = static_cast<float>(level.h2(cell) * residual[i]);
      sums[i] = level.weight(cell) * residual[i];
    }
    sums[MomentumSums::residual_squared] = weight * dot(residual, residual);
    sums[MomentumSums::terms_squared] = weight * terms_squared;
    return sums;
  }
};

}  // namespace cttk
