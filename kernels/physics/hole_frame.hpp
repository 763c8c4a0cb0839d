// Coordinates X in which a curved conformal metric is flat at a puncture, so that m / 2|X| and Bowen and
// York's tensor have the right poles there. With y the offset from the puncture,
//   X^a = y^a + exp(-|y|^4 / radius^4) (L^a_i y^i + Q^a_ij y^i y^j / 2 + C^a_ijk y^i y^j y^k / 6)
#pragma once

#include "kernels/physics/symmetric_tensor.hpp"

namespace cttk {

struct HoleFrame {
  double radius;  // 0 if X = y
  Rows<double> L;
  Vec3<SymmetricTensor> Q;
  Rows<SymmetricTensor> C;

  template <class T>
  CTTK_FUNCTION bool acts_at(const Vec3<T>& y) const {
    return radius > 0 && value_of(dot(y, y)) < 7 * radius * radius;
  }

  template <class T>
  CTTK_FUNCTION Vec3<T> local(const Vec3<T>& y) const {
    if (!acts_at(y)) return y;
    const T weight = blend(y);
    Vec3<T> X = y;
    for (int a = 0; a < 3; ++a) X[a] = X[a] + weight * dot(y, series(a, y, 0.5, 1.0 / 6));
    return X;
  }

  // [i][a] is d_i X^a.
  template <class T>
  CTTK_FUNCTION Rows<T> jacobian(const Vec3<T>& y) const {
    const T weight = blend(y);
    const T log_slope = (-4 / (radius * radius)) * ((1 / (radius * radius)) * dot(y, y));
    Rows<T> J{};
    for (int a = 0; a < 3; ++a) {
      const Vec3<T> slope = series(a, y, 1, 0.5) + (log_slope * dot(y, series(a, y, 0.5, 1.0 / 6))) * y;
      for (int i = 0; i < 3; ++i) J[i][a] = weight * slope[i] + (i == a ? 1.0 : 0.0);
    }
    return J;
  }

  template <class T>
  CTTK_FUNCTION T blend(const Vec3<T>& y) const {
    const T t = (1 / (radius * radius)) * dot(y, y);
    return exponential(-1.0 * (t * t));
  }

  // L^a_i + q Q^a_ij y^j + c C^a_ijk y^j y^k
  template <class T>
  CTTK_FUNCTION Vec3<T> series(int a, const Vec3<T>& y, double q, double c) const {
    Vec3<T> sum{};
    for (int i = 0; i < 3; ++i) sum[i] = q * dot(Q[a].row(i), y) + c * dot(y, contract(C[a][i], y)) + L[a][i];
    return sum;
  }
};

}  // namespace cttk
