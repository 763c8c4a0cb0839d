// A moving Kerr hole, as another slice of the same spacetime: t = T(x'), with contracted coordinates x. Far
// away that is a Lorentz boost. Towards the puncture it is switched off, so what it changes is regular.
//   T = -(v.n) (r_BL - M/2) F,   x' = x + (gamma - 1) F v (v.x) / v^2
//   F = (s^2 / (1 + s^2))^4,   s = 2r / r_+
// An earlier or steeper switch leaves a K near the puncture whose differences psi^6 magnifies.
#pragma once

#include "kernels/physics/curvature.hpp"
#include "kernels/physics/kerr.hpp"

namespace cttk {

// What the motion adds to gbar_ij and Abar_ij, at the conformal factor of the hole at rest, and its K.
struct BoostTerms {
  SymmetricTensor h;
  SymmetricTensor Abar;
  double K;
};

template <class T>
CTTK_FUNCTION T boost_switch(const KerrHole& hole, const Vec3<T>& x) {
  const T s2 = (4 / (hole.outer * hole.outer)) * dot(x, x);
  const T f = s2 * reciprocal(s2 + 1);
  return (f * f) * (f * f);
}

struct TiltedSlice {
  SymmetricTensor g, K;
};

// In the hole's own coordinates. With w = alpha grad T / (1 + beta.grad T), the new normal is W (n + w).
CTTK_FUNCTION TiltedSlice tilted_slice(const KerrHole& hole, const Real3& v, const Real3& at) {
  const Vec3<Jet<2>> x = coordinates_at<2>(at);
  const KerrPoint<Jet<2>> place(hole, x);
  const Jet<2> T = -1.0 * dot(v, place.n) * (place.r_BL - hole.M / 2) * boost_switch(hole, x);
  const Real3 dT = gradient_of(T);
  const SymmetricTensor ddT = hessian_of(T);

  const KerrPoint<Jet<1>> point(hole, coordinates_at<1>(at));
  const Jet<1> psi2 = point.psi2(), alpha = point.lapse();
  const Symmetric<Jet<1>> g = (psi2 * psi2) * plus_delta(point.h(), 1.0);
  const Vec3<Jet<1>> beta_up = point.shift(), beta = contract(g, beta_up);
  const Jet<1> g_tt = dot(beta, beta_up) - alpha * alpha;
  const SymmetricTensor K = (1 / value_of(psi2)) * KerrPoint<double>(hole, at).Abar();

  const Real3 w = (value_of(alpha) / (1 + dot(value_of(beta_up), dT))) * dT;
  const Real3 w_up = contract(inverted(truncated(g)), w);
  Real3 force = contract(K, value_of(beta_up)) - gradient_of(alpha);
  for (int j = 0; j < 3; ++j)
    for (int k = 0; k < 3; ++k) force[j] += 0.5 * w_up[k] * (beta[k].first(j) - beta[j].first(k));
  const SymmetricTensor sum = (dot(w, value_of(beta_up)) - value_of(alpha)) * ddT + K +
                              combination(w, christoffel(g)) + symmetrised(dT, force) -
                              (0.5 * dot(w_up, gradient_of(g_tt))) * outer(dT);
  return {truncated(g) + symmetrised(dT, value_of(beta)) + value_of(g_tt) * outer(dT),
          (1 / std::sqrt(1 - dot(w, w_up))) * sum};
}

// `speed` is gamma v, the momentum over the mass.
CTTK_FUNCTION BoostTerms boost_terms(const KerrHole& hole, const Real3& speed, const Real3& at) {
  const double gamma = std::sqrt(1 + dot(speed, speed));
  const Vec3<Jet<1>> x = coordinates_at<1>(at);
  const Vec3<Jet<1>> own = x + along((1 / (1 + gamma)) * speed, boost_switch(hole, x) * dot(speed, x));
  Rows<double> J{};
  for (int i = 0; i < 3; ++i) J[i] = {own[0].first(i), own[1].first(i), own[2].first(i)};
  const TiltedSlice slice = tilted_slice(hole, (1 / gamma) * speed, value_of(own));
  const SymmetricTensor g = transformed(J, slice.g), K = transformed(J, slice.K);
  const double trace = contract(inverted(g), K);

  const KerrPoint<double> rest(hole, at);
  const double psi2 = rest.psi2();
  return {plus_delta((1 / (psi2 * psi2)) * g, -1.0) - rest.h(), psi2 * (K - (trace / 3) * g) - rest.Abar(),
          trace};
}

}  // namespace cttk
