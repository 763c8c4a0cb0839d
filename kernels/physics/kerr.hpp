// A slice of constant Boyer-Lindquist time through a Kerr hole, in the radial coordinate of Liu, Etienne and
// Shapiro (arXiv:1001.4077): r_BL = r (1 + r_+ / 4r)^2. The horizon is at r = r_+ / 4 for every spin.
#pragma once

#include "kernels/physics/symmetric_tensor.hpp"

namespace cttk {

struct KerrHole {
  double M, a;
  Real3 axis;
  double outer, inner;  // r_+ and r_-

  CTTK_FUNCTION KerrHole(double mass, const Real3& spin)
      : M(mass),
        a(std::sqrt(dot(spin, spin)) / mass),
        axis(a > 0 ? (1 / (a * M)) * spin : Real3{0, 0, 1}),
        outer(M + std::sqrt(M * M - a * a)),
        inner(a * a / outer) {}
};

// With Sigma = r_BL^2 + a^2 cos^2 and A = (r_BL^2 + a^2)^2 - Delta a^2 sin^2.
template <class T>
struct KerrPoint {
  KerrHole hole;
  T r, inverse_r;
  Vec3<T> n, around;  // around = axis x n
  T cosine, r_BL, Sigma;

  CTTK_FUNCTION KerrPoint(const KerrHole& kerr, const Vec3<T>& x)
      : hole(kerr),
        r(root(dot(x, x))),
        inverse_r(reciprocal(r)),
        n(inverse_r * x),
        around(cross(hole.axis, n)),
        cosine(dot(hole.axis, n)),
        r_BL(r + (hole.outer * hole.outer / 16) * inverse_r + hole.outer / 2),
        Sigma(r_BL * r_BL + (hole.a * hole.a) * (cosine * cosine)) {}

  CTTK_FUNCTION T psi2() const { return root(Sigma) * inverse_r; }

  // gbar_ij - delta_ij
  CTTK_FUNCTION Symmetric<T> h() const {
    return (hole.inner * reciprocal(r_BL - hole.inner)) * outer(n) +
           ((hole.a * hole.a) * (Sigma + (2 * hole.M) * r_BL) * reciprocal(Sigma * Sigma)) * outer(around);
  }

  CTTK_FUNCTION T A() const {
    const double a2 = hole.a * hole.a;
    return (r_BL * r_BL + a2) * Sigma + (2 * hole.M * a2) * r_BL * dot(around, around);
  }

  // The root of Delta, negative inside the horizon.
  CTTK_FUNCTION T root_Delta() const { return (r - hole.outer / 4) * root((r_BL - hole.inner) * inverse_r); }

  CTTK_FUNCTION T lapse() const { return root_Delta() * root(Sigma * reciprocal(A())); }
  CTTK_FUNCTION Vec3<T> shift() const {
    return ((-2 * hole.M * hole.a) * r_BL * r * reciprocal(A())) * around;
  }

  // psi^2 K_ij, from K_r,phi and K_theta,phi.
  CTTK_FUNCTION Symmetric<T> Abar() const {
    const double a2 = hole.a * hole.a;
    const T r2 = r_BL * r_BL;
    const T radial = (r2 * (3 * r2 + 2 * a2) - a2 * a2 - a2 * (r2 - a2) * dot(around, around)) *
                     ((hole.outer / 4) * inverse_r + 1) * reciprocal(root(r * (r_BL - hole.inner)));
    const T polar = (2 * a2) * r_BL * cosine * root_Delta() * inverse_r;
    const T size = (hole.M * hole.a) * (inverse_r * inverse_r) * reciprocal(Sigma * root(A()));
    return symmetrised(size * around, (radial - polar * cosine) * n + along(hole.axis, polar));
  }
};

}  // namespace cttk
