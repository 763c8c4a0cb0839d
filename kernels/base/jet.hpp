// A number with its derivatives along x, y and z, so that a closed form is differentiated as it is evaluated.
// No Kokkos here: the solution reader shares this header.
#pragma once

#include <cmath>

#include "kernels/base/vec3.hpp"

namespace cttk {

// Where the second derivative along i and j stands among xx, xy, xz, yy, yz, zz.
CTTK_FUNCTION constexpr int pair_index(int i, int j) { return i + j + (i > 0 && j > 0 ? 1 : 0); }

// The value, three first derivatives and, at order 2, six second ones.
template <int Order>
struct Jet {
  static constexpr int size = Order == 1 ? 4 : 10;
  double v[size];

  CTTK_FUNCTION double first(int i) const { return v[1 + i]; }
  CTTK_FUNCTION double second(int i, int j) const { return v[4 + pair_index(i, j)]; }
};

CTTK_FUNCTION double value_of(double x) { return x; }
template <int N>
CTTK_FUNCTION double value_of(const Jet<N>& x) {
  return x.v[0];
}

template <int N>
CTTK_FUNCTION Jet<N> operator+(Jet<N> a, const Jet<N>& b) {
  for (int n = 0; n < Jet<N>::size; ++n) a.v[n] += b.v[n];
  return a;
}

template <int N>
CTTK_FUNCTION Jet<N> operator-(Jet<N> a, const Jet<N>& b) {
  for (int n = 0; n < Jet<N>::size; ++n) a.v[n] -= b.v[n];
  return a;
}

template <int N>
CTTK_FUNCTION Jet<N> operator*(double factor, Jet<N> a) {
  for (int n = 0; n < Jet<N>::size; ++n) a.v[n] *= factor;
  return a;
}

template <int N>
CTTK_FUNCTION Jet<N> operator+(Jet<N> a, double constant) {
  a.v[0] += constant;
  return a;
}

template <int N>
CTTK_FUNCTION Jet<N> operator-(const Jet<N>& a, double constant) {
  return a + -constant;
}

// Adds factor * (d_i a d_j b + d_j a d_i b) to the second derivatives.
CTTK_FUNCTION void add_cross_terms(Jet<2>& to, double factor, const Jet<2>& a, const Jet<2>& b) {
  for (int i = 0; i < 3; ++i)
    for (int j = i; j < 3; ++j)
      to.v[4 + pair_index(i, j)] += factor * (a.first(i) * b.first(j) + a.first(j) * b.first(i));
}
CTTK_FUNCTION void add_cross_terms(Jet<1>&, double, const Jet<1>&, const Jet<1>&) {}

template <int N>
CTTK_FUNCTION Jet<N> operator*(const Jet<N>& a, const Jet<N>& b) {
  Jet<N> product = a.v[0] * b + b.v[0] * a;
  product.v[0] = a.v[0] * b.v[0];
  add_cross_terms(product, 1, a, b);
  return product;
}

// f(x), given f, f' and f'' at x's value.
CTTK_FUNCTION double chain(double, double f, double, double) { return f; }
template <int N>
CTTK_FUNCTION Jet<N> chain(const Jet<N>& x, double f, double slope, double bend) {
  Jet<N> result = slope * x;
  result.v[0] = f;
  add_cross_terms(result, 0.5 * bend, x, x);
  return result;
}

template <class T>
CTTK_FUNCTION T reciprocal(const T& x) {
  const double f = 1 / value_of(x);
  return chain(x, f, -f * f, 2 * f * f * f);
}

template <class T>
CTTK_FUNCTION T root(const T& x) {
  const double f = std::sqrt(value_of(x));
  const double inverse = 1 / value_of(x);
  return chain(x, f, 0.5 * f * inverse, -0.25 * f * inverse * inverse);
}

template <class T>
CTTK_FUNCTION T exponential(const T& x) {
  const double f = std::exp(value_of(x));
  return chain(x, f, f, f);
}

CTTK_FUNCTION double partial(const Jet<1>& x, int i) { return x.first(i); }
CTTK_FUNCTION Jet<1> partial(const Jet<2>& x, int i) {
  return {{x.first(i), x.second(i, 0), x.second(i, 1), x.second(i, 2)}};
}

// Without its highest derivatives.
CTTK_FUNCTION double truncated(const Jet<1>& x) { return x.v[0]; }
CTTK_FUNCTION Jet<1> truncated(const Jet<2>& x) { return {{x.v[0], x.v[1], x.v[2], x.v[3]}}; }

template <int N>
CTTK_FUNCTION Real3 gradient_of(const Jet<N>& x) {
  return {x.first(0), x.first(1), x.first(2)};
}

// The coordinates themselves, at a point.
template <int N>
CTTK_FUNCTION Vec3<Jet<N>> coordinates_at(const Real3& x) {
  return {Jet<N>{{x[0], 1, 0, 0}}, Jet<N>{{x[1], 0, 1, 0}}, Jet<N>{{x[2], 0, 0, 1}}};
}

// Between vectors of jets and constant ones.
template <class T>
CTTK_FUNCTION Vec3<T> offset_from(const Real3& origin, const Vec3<T>& x) {
  return {x[0] - origin[0], x[1] - origin[1], x[2] - origin[2]};
}

template <class T>
CTTK_FUNCTION Vec3<T> along(const Real3& direction, const T& amount) {
  return {direction[0] * amount, direction[1] * amount, direction[2] * amount};
}

template <int N>
CTTK_FUNCTION Jet<N> dot(const Real3& a, const Vec3<Jet<N>>& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

template <int N>
CTTK_FUNCTION Vec3<Jet<N>> cross(const Real3& a, const Vec3<Jet<N>>& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

template <int N>
CTTK_FUNCTION Real3 value_of(const Vec3<Jet<N>>& a) {
  return {a[0].v[0], a[1].v[0], a[2].v[0]};
}

}  // namespace cttk
