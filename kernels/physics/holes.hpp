// The closed-form parts of psi, gbar and Abar: all kinds of hole, in any box. No Kokkos here: the solution
// reader shares this header.
#pragma once

#include "kernels/physics/bowen_york.hpp"
#include "kernels/physics/hole_frame.hpp"
#include "kernels/physics/kerr.hpp"

namespace cttk {

// What a hole has besides a puncture's numbers. All are doubles, since a file stores it as a row.
struct HoleShape {
  double kerr = 0;     // 1 for a Kerr hole, 0 for Bowen and York's
  double ambient = 1;  // psi^2 of the other holes, in which a Kerr hole is smaller by that factor
  HoleFrame frame{};
};

// From 0 at t = 0, as t^4, to 1 at t = 1, as (1 - t)^8: the incomplete beta function I_t(4, 8).
template <class T>
CTTK_FUNCTION T smooth_step(const T& argument) {
  const double t = std::fmin(value_of(argument), 1.0), b = 1 - t, t2 = t * t, b2 = b * b, b4 = b2 * b2;
  const double sum =
      b4 * (330 * (b2 * b + t2 * t) + 462 * t * b) + t2 * t2 * (b2 * (165 * b + 55 * t) + t2 * (11 * b + t));
  return chain(argument, t2 * t2 * sum, 1320 * t2 * t * b4 * b2 * b, 1320 * t2 * b4 * b2 * (3 - 10 * t));
}

// With t = r^2, the potential of a unit mass whose density goes as (1 - t)^7. From r = 1 on it would be 1 /
// r.
template <class T>
CTTK_FUNCTION T smeared_potential(const T& argument) {
  constexpr double terms[]{1.0 / 16,  -1.0 / 6, 7.0 / 20,  -1.0 / 2, 35.0 / 72,
                           -7.0 / 22, 7.0 / 52, -1.0 / 30, 1.0 / 272};
  constexpr double mass = 2048.0 / 109395;
  const double t = value_of(argument);
  double f = 0, slope = 0, bend = 0;
  for (int k = 8; k >= 0; --k) {
    bend = bend * t + 2 * slope;
    slope = slope * t + f;
    f = f * t + terms[k] / mass;
  }
  return chain(argument, f, slope, bend);
}

template <class T>
struct ClosedMetric {
  T psi;           // less one
  Symmetric<T> h;  // gbar_ij - delta_ij
};

// A view of the holes, images included, in the memory of the host or the device.
struct Holes {
  const Puncture* punctures;
  const HoleShape* shapes;
  int count;
  double cut_radius;  // beyond which a hole's fields vanish; 0 if they reach infinity

  // In coordinates in which the conformal factor about it is 1.
  CTTK_FUNCTION KerrHole kerr(int p) const {
    const double s = shapes[p].ambient;
    return {punctures[p].bare_mass / s, (1 / (s * s)) * punctures[p].spin};
  }

  // A point that is nearer to a puncture than `distance` moves out that far.
  CTTK_FUNCTION Real3 clear_of(Real3 x, double distance) const {
    for (int p = 0; p < count; ++p) {
      const Real3 y = x - punctures[p].position;
      const double r2 = dot(y, y);
      if (r2 < distance * distance)
        x = punctures[p].position + (r2 > 0 ? (distance / std::sqrt(r2)) * y : Real3{0, 0, distance});
    }
    return x;
  }

  template <class T>
  CTTK_FUNCTION T step_about(int p, const Vec3<T>& x, double radius) const {
    const Vec3<T> y = offset_from(punctures[p].position, x);
    return smooth_step((1 / (radius * radius)) * dot(y, y));
  }

  template <class T>
  CTTK_FUNCTION bool within(int p, const Vec3<T>& x, double radius) const {
    const Real3 y = Real3{value_of(x[0]), value_of(x[1]), value_of(x[2])} - punctures[p].position;
    return radius == 0 || dot(y, y) < radius * radius;
  }

  template <class T>
  CTTK_FUNCTION T cut(int p, const Vec3<T>& x) const {
    return (cut_radius > 0 ? -1.0 * step_about(p, x, cut_radius) : T{}) + 1;
  }

  // 0 on every puncture, and 1 from `radius` away.
  template <class T>
  CTTK_FUNCTION T mask(const Vec3<T>& x, double radius) const {
    T product = T{} + 1;
    for (int p = 0; p < count; ++p)
      if (within(p, x, radius)) product = product * step_about(p, x, radius);
    return product;
  }

  // A Kerr hole's departure from flatness fades out over the last half of the way to each other hole.
  template <class T>
  CTTK_FUNCTION T fade(int p, const Vec3<T>& x) const {
    T product = cut(p, x);
    for (int other = 0; other < count; ++other) {
      const Real3 gap = punctures[other].position - punctures[p].position;
      const double half = 0.5 * std::sqrt(dot(gap, gap));
      const double radius = cut_radius > 0 ? std::fmin(half, cut_radius) : half;
      if (other != p && within(other, x, radius)) product = product * step_about(other, x, radius);
    }
    return product;
  }

  // The coefficient of 1 / r in psi.
  CTTK_FUNCTION double monopole(int p) const {
    return shapes[p].kerr != 0 ? std::sqrt(shapes[p].ambient) * kerr(p).outer / 4
                               : punctures[p].bare_mass / 2;
  }

  // The monopole ends by a smeared negative mass, which leaves u far smoother than a cut would.
  template <class T>
  CTTK_FUNCTION T screened(int p, const Vec3<T>& x, const T& psi) const {
    if (cut_radius == 0) return psi;
    const Vec3<T> y = offset_from(punctures[p].position, x);
    const T pole = monopole(p) * reciprocal(root(dot(y, y)));
    return pole + cut(p, x) * (psi - pole) -
           (monopole(p) / cut_radius) * smeared_potential((1 / (cut_radius * cut_radius)) * dot(y, y));
  }

  template <class T>
  CTTK_FUNCTION ClosedMetric<T> metric_of(int p, const Vec3<T>& x) const {
    const Vec3<T> y = offset_from(punctures[p].position, x);
    if (shapes[p].kerr != 0) {
      const KerrPoint<T> point(kerr(p), y);
      return {screened(p, x, std::sqrt(shapes[p].ambient) * (root(point.psi2()) - 1)),
              fade(p, x) * point.h()};
    }
    const Vec3<T> X = shapes[p].frame.local(y);
    return {screened(p, x, monopole(p) * reciprocal(root(dot(X, X)))), {}};
  }

  template <class T>
  CTTK_FUNCTION ClosedMetric<T> metric(const Vec3<T>& x) const {
    ClosedMetric<T> sum{};
    for (int p = 0; p < count; ++p) {
      if (!within(p, x, cut_radius)) continue;
      const ClosedMetric<T> own = metric_of(p, x);
      sum = {sum.psi + own.psi, sum.h + own.h};
    }
    return sum;
  }

  template <class T>
  CTTK_FUNCTION Symmetric<T> abar_of(int p, const Vec3<T>& x) const {
    const Vec3<T> y = offset_from(punctures[p].position, x);
    const HoleShape& shape = shapes[p];
    if (shape.kerr != 0)
      return ((shape.ambient * shape.ambient) * fade(p, x)) * KerrPoint<T>(kerr(p), y).Abar();
    const Vec3<T> X = shape.frame.local(y);
    const T inverse_r = reciprocal(root(dot(X, X)));
    const Symmetric<T> A = cut(p, x) * bowen_york_abar(punctures[p], inverse_r * X, inverse_r);
    return shape.frame.acts_at(y) ? transformed(shape.frame.jacobian(y), A) : A;
  }

  template <class T>
  CTTK_FUNCTION Symmetric<T> abar(const Vec3<T>& x) const {
    Symmetric<T> sum{};
    for (int p = 0; p < count; ++p)
      if (within(p, x, cut_radius)) sum = sum + abar_of(p, x);
    return sum;
  }

  // Bowen and York's potential, with its index down.
  template <class T>
  CTTK_FUNCTION Vec3<T> potential_of(int p, const Vec3<T>& x) const {
    const Vec3<T> y = offset_from(punctures[p].position, x);
    const HoleFrame& frame = shapes[p].frame;
    const Vec3<T> X = frame.local(y);
    const T inverse_r = reciprocal(root(dot(X, X)));
    const Vec3<T> V = cut(p, x) * bowen_york_potential(punctures[p], inverse_r * X, inverse_r);
    if (!frame.acts_at(y)) return V;
    const Rows<T> J = frame.jacobian(y);
    return {dot(J[0], V), dot(J[1], V), dot(J[2], V)};
  }
};

}  // namespace cttk
