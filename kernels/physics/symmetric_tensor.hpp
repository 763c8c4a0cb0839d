// Tensors of numbers or of jets. Contractions are plain sums, unless a metric is named.
#pragma once

#include "kernels/base/jet.hpp"

namespace cttk {

template <class T>
struct Symmetric {
  T xx, xy, xz, yy, yz, zz;

  CTTK_FUNCTION Vec3<T> row(int i) const {
    return i == 0 ? Vec3<T>{xx, xy, xz} : i == 1 ? Vec3<T>{xy, yy, yz} : Vec3<T>{xz, yz, zz};
  }
  CTTK_FUNCTION T trace() const { return xx + yy + zz; }
};

using SymmetricTensor = Symmetric<double>;

// Row by row.
template <class T>
using Rows = Vec3<Vec3<T>>;

template <class T>
CTTK_FUNCTION Symmetric<T> operator+(const Symmetric<T>& a, const Symmetric<T>& b) {
  return {a.xx + b.xx, a.xy + b.xy, a.xz + b.xz, a.yy + b.yy, a.yz + b.yz, a.zz + b.zz};
}

template <class T>
CTTK_FUNCTION Symmetric<T> operator-(const Symmetric<T>& a, const Symmetric<T>& b) {
  return {a.xx - b.xx, a.xy - b.xy, a.xz - b.xz, a.yy - b.yy, a.yz - b.yz, a.zz - b.zz};
}

template <class Factor, class T>
CTTK_FUNCTION Symmetric<T> operator*(const Factor& f, const Symmetric<T>& a) {
  return {f * a.xx, f * a.xy, f * a.xz, f * a.yy, f * a.yz, f * a.zz};
}

// a_ij + factor * delta_ij
template <class T, class Factor>
CTTK_FUNCTION Symmetric<T> plus_delta(const Symmetric<T>& a, const Factor& factor) {
  return {a.xx + factor, a.xy, a.xz, a.yy + factor, a.yz, a.zz + factor};
}

// a_i a_j
template <class T>
CTTK_FUNCTION Symmetric<T> outer(const Vec3<T>& a) {
  return {a[0] * a[0], a[0] * a[1], a[0] * a[2], a[1] * a[1], a[1] * a[2], a[2] * a[2]};
}

// m_ij + m_ji
template <class T>
CTTK_FUNCTION Symmetric<T> symmetrised(const Rows<T>& m) {
  return {2 * m[0][0], m[0][1] + m[1][0], m[0][2] + m[2][0], 2 * m[1][1], m[1][2] + m[2][1], 2 * m[2][2]};
}

// a_i b_j + a_j b_i
template <class T>
CTTK_FUNCTION Symmetric<T> symmetrised(const Vec3<T>& a, const Vec3<T>& b) {
  return symmetrised(Rows<T>{a[0] * b, a[1] * b, a[2] * b});
}

template <class T>
CTTK_FUNCTION Symmetric<T> trace_free(const Symmetric<T>& a) {
  return plus_delta(a, (-1.0 / 3) * a.trace());
}

// a_ij v_j
template <class T, class U>
CTTK_FUNCTION Vec3<U> contract(const Symmetric<T>& a, const Vec3<U>& v) {
  return {dot(a.row(0), v), dot(a.row(1), v), dot(a.row(2), v)};
}

// a_ij b_ij
template <class T>
CTTK_FUNCTION T contract(const Symmetric<T>& a, const Symmetric<T>& b) {
  return a.xx * b.xx + a.yy * b.yy + a.zz * b.zz + 2 * (a.xy * b.xy + a.xz * b.xz + a.yz * b.yz);
}

// v_k a^k_ij
template <class T>
CTTK_FUNCTION Symmetric<T> combination(const Vec3<T>& v, const Vec3<Symmetric<T>>& a) {
  return v[0] * a[0] + v[1] * a[1] + v[2] * a[2];
}

CTTK_FUNCTION double square(const SymmetricTensor& a) { return contract(a, a); }

// m_ik a_kl m_jl
template <class T>
CTTK_FUNCTION Symmetric<T> transformed(const Rows<T>& m, const Symmetric<T>& a) {
  const Vec3<T> x = contract(a, m[0]), y = contract(a, m[1]), z = contract(a, m[2]);
  return {dot(x, m[0]), dot(x, m[1]), dot(x, m[2]), dot(y, m[1]), dot(y, m[2]), dot(z, m[2])};
}

template <class T>
CTTK_FUNCTION Rows<T> rows_of(const Symmetric<T>& a) {
  return {a.row(0), a.row(1), a.row(2)};
}

template <class T>
CTTK_FUNCTION T determinant(const Symmetric<T>& a) {
  return dot(a.row(0), cross(a.row(1), a.row(2)));
}

template <class T>
CTTK_FUNCTION Symmetric<T> inverted(const Symmetric<T>& a) {
  const Vec3<T> x = cross(a.row(1), a.row(2));
  return reciprocal(dot(a.row(0), x)) * Symmetric<T>{x[0],
                                                     x[1],
                                                     x[2],
                                                     a.xx * a.zz - a.xz * a.xz,
                                                     a.xy * a.xz - a.xx * a.yz,
                                                     a.xx * a.yy - a.xy * a.xy};
}

// The least leading minor, which is positive if and only if the tensor is positive definite.
CTTK_FUNCTION double least_minor(const SymmetricTensor& a) {
  return std::fmin(std::fmin(a.xx, a.xx * a.yy - a.xy * a.xy), determinant(a));
}

// The symmetric root of a positive tensor, by Denman and Beavers' iteration.
CTTK_FUNCTION SymmetricTensor square_root(const SymmetricTensor& a) {
  const double size = std::cbrt(determinant(a));
  SymmetricTensor y = (1 / size) * a, z{1, 0, 0, 1, 0, 1};
  for (int step = 0; step < 40; ++step) {
    const SymmetricTensor change = 0.5 * (inverted(z) - y);
    z = 0.5 * (z + inverted(y));
    y = y + change;
    if (!(square(change) > 1e-17 * square(y))) break;
  }
  return std::sqrt(size) * y;
}

template <int N>
CTTK_FUNCTION auto partial(const Symmetric<Jet<N>>& a, int i) {
  return Symmetric<decltype(partial(a.xx, i))>{partial(a.xx, i), partial(a.xy, i), partial(a.xz, i),
                                               partial(a.yy, i), partial(a.yz, i), partial(a.zz, i)};
}

template <int N>
CTTK_FUNCTION auto truncated(const Symmetric<Jet<N>>& a) {
  return Symmetric<decltype(truncated(a.xx))>{truncated(a.xx), truncated(a.xy), truncated(a.xz),
                                              truncated(a.yy), truncated(a.yz), truncated(a.zz)};
}

}  // namespace cttk
