// The connection and the curvature of a metric, from its derivatives at a point.
#pragma once

#include "kernels/physics/symmetric_tensor.hpp"

namespace cttk {

CTTK_FUNCTION SymmetricTensor hessian_of(const Jet<2>& f) {
  return {f.second(0, 0), f.second(0, 1), f.second(0, 2), f.second(1, 1), f.second(1, 2), f.second(2, 2)};
}

// Gamma^k_ij, by k.
template <class T>
using Connection = Vec3<Symmetric<T>>;

// The result has one derivative fewer than the metric.
template <int N>
CTTK_FUNCTION auto christoffel(const Symmetric<Jet<N>>& g) {
  using T = decltype(truncated(g.xx));
  const Connection<T> slope{partial(g, 0), partial(g, 1), partial(g, 2)};
  Connection<T> lowered{};
  for (int k = 0; k < 3; ++k)
    lowered[k] = 0.5 * (symmetrised(Rows<T>{slope[0].row(k), slope[1].row(k), slope[2].row(k)}) - slope[k]);
  const Symmetric<T> inverse = inverted(truncated(g));
  Connection<T> raised{};
  for (int k = 0; k < 3; ++k) raised[k] = combination(inverse.row(k), lowered);
  return raised;
}

// g^ij Gamma^k_ij
CTTK_FUNCTION Real3 contracted(const SymmetricTensor& inverse, const Connection<double>& Gamma) {
  return {contract(inverse, Gamma[0]), contract(inverse, Gamma[1]), contract(inverse, Gamma[2])};
}

// Gamma^k_ki
template <class T>
CTTK_FUNCTION Vec3<T> traced(const Connection<T>& Gamma) {
  return Gamma[0].row(0) + Gamma[1].row(1) + Gamma[2].row(2);
}

struct CurvedPoint {
  SymmetricTensor inverse;
  Connection<double> Gamma;
  Vec3<Connection<double>> slope;  // [m] is d_m Gamma

  CTTK_FUNCTION explicit CurvedPoint(const Symmetric<Jet<2>>& g)
      : inverse(inverted(truncated(truncated(g)))), Gamma{}, slope{} {
    const Connection<Jet<1>> jets = christoffel(g);
    for (int k = 0; k < 3; ++k) {
      Gamma[k] = truncated(jets[k]);
      for (int m = 0; m < 3; ++m) slope[m][k] = partial(jets[k], m);
    }
  }

  // R_ij = d_k Gamma^k_ij - d_i Gamma^k_kj + Gamma^k_kl Gamma^l_ij - Gamma^k_il Gamma^l_kj
  CTTK_FUNCTION SymmetricTensor ricci() const {
    Rows<double> rest{};
    for (int i = 0; i < 3; ++i) {
      rest[i] = traced(slope[i]);
      for (int k = 0; k < 3; ++k)
        for (int l = 0; l < 3; ++l) rest[i] = rest[i] + Gamma[k].row(i)[l] * Gamma[l].row(k);
    }
    return slope[0][0] + slope[1][1] + slope[2][2] + combination(traced(Gamma), Gamma) -
           0.5 * symmetrised(rest);
  }

  // The size of the terms that make up R, which may cancel.
  CTTK_FUNCTION double ricci_terms() const {
    double sum = 0;
    for (int m = 0; m < 3; ++m)
      for (int k = 0; k < 3; ++k) sum += square(slope[m][k]);
    return std::sqrt(sum) * inverse.trace() / 3;
  }

  // Z^i_l, for which the vector Laplacian of a constant W is Z^i_l W^l.
  CTTK_FUNCTION Rows<double> constant_response(const SymmetricTensor& ricci) const {
    const Real3 mean = contracted(inverse, Gamma);
    Rows<double> Z{};
    for (int i = 0; i < 3; ++i) {
      Z[i] = contract(ricci, inverse.row(i)) - contract(Gamma[i], mean);
      for (int j = 0; j < 3; ++j)
        Z[i] = Z[i] + contract(slope[j][i], inverse.row(j)) + (inverse.row(i)[j] / 3) * traced(slope[j]) +
               contract(Gamma[j], contract(inverse, Gamma[i].row(j)));
    }
    return Z;
  }
};

// D^j A_ij, from A and its derivatives along each axis.
CTTK_FUNCTION Real3 covariant_divergence(const SymmetricTensor& inverse, const Connection<double>& Gamma,
                                         const SymmetricTensor& A, const Vec3<SymmetricTensor>& slope) {
  return contract(slope[0], inverse.row(0)) + contract(slope[1], inverse.row(1)) +
         contract(slope[2], inverse.row(2)) - contract(A, contracted(inverse, Gamma)) -
         contract(Gamma[0], contract(inverse, A.row(0))) - contract(Gamma[1], contract(inverse, A.row(1))) -
         contract(Gamma[2], contract(inverse, A.row(2)));
}

}  // namespace cttk
