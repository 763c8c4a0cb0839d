// The closed-form parts of a puncture. No Kokkos here: the solution reader shares this header.
#pragma once

#include <cmath>

#include "kernels/physics/symmetric_tensor.hpp"

namespace cttk {

struct Puncture {
  Real3 position;
  double bare_mass;
  Real3 momentum;
  Real3 spin;
};

struct PunctureFields {
  double psi;
  SymmetricTensor Abar;
};

// psi  = sum m / (2r)
// Abar = sum 3/(2r^2) [P n + n P - (delta - n n) P.n] + 3/r^3 [(S x n) n + n (S x n)]
// Distances below `least_distance` count as that distance, which keeps the result finite on a puncture.
CTTK_FUNCTION PunctureFields puncture_fields(const Puncture* punctures, int count, const Real3& x,
                                             double least_distance) {
  PunctureFields sum{};
  for (int p = 0; p < count; ++p) {
    const Puncture& hole = punctures[p];
    const Real3 offset = x - hole.position;
    const double r = std::sqrt(dot(offset, offset));
    const double inverse_r = 1 / (r > least_distance ? r : least_distance);
    const Real3 n = inverse_r * offset;
    const Real3 partner =
        1.5 * hole.momentum + (0.75 * dot(hole.momentum, n)) * n + (3 * inverse_r) * cross(hole.spin, n);
    sum.psi += 0.5 * hole.bare_mass * inverse_r;
    sum.Abar = sum.Abar + (inverse_r * inverse_r) * trace_free(symmetrised(partner, n));
  }
  return sum;
}

}  // namespace cttk
