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

// Abar = 3/(2r^2) [P n + n P - (delta - n n) P.n] + 3/r^3 [(S x n) n + n (S x n)]
template <class T>
CTTK_FUNCTION Symmetric<T> bowen_york_abar(const Puncture& hole, const Vec3<T>& n, const T& inverse_r) {
  const Vec3<T> partner = offset_from(
      -1.5 * hole.momentum, (0.75 * dot(hole.momentum, n)) * n + (3 * inverse_r) * cross(hole.spin, n));
  return (inverse_r * inverse_r) * trace_free(symmetrised(partner, n));
}

// The vector of which that is the longitudinal derivative:  V = -(7 P + n P.n) / (4r) - (S x n) / r^2
template <class T>
CTTK_FUNCTION Vec3<T> bowen_york_potential(const Puncture& hole, const Vec3<T>& n, const T& inverse_r) {
  return (-1.0 * inverse_r) * offset_from(-1.75 * hole.momentum, (0.25 * dot(hole.momentum, n)) * n +
                                                                     inverse_r * cross(hole.spin, n));
}

// The sums of m / (2r) and of Abar, in flat and open space.
// Distances below `least_distance` count as that distance, which keeps the result finite on a puncture.
CTTK_FUNCTION PunctureFields puncture_fields(const Puncture* punctures, int count, const Real3& x,
                                             double least_distance) {
  PunctureFields sum{};
  for (int p = 0; p < count; ++p) {
    const Puncture& hole = punctures[p];
    const Real3 offset = x - hole.position;
    const double r = std::sqrt(dot(offset, offset));
    const double inverse_r = 1 / (r > least_distance ? r : least_distance);
    sum.psi += 0.5 * hole.bare_mass * inverse_r;
    sum.Abar = sum.Abar + bowen_york_abar(hole, inverse_r * offset, inverse_r);
  }
  return sum;
}

}  // namespace cttk
