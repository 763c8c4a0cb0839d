// All that the horizon finder knows of a slice.
#pragma once

#include <array>
#include <cmath>
#include <functional>
#include <vector>

#include "kernels/base/vec3.hpp"

namespace cttk::horizons {

using Matrix = std::array<Real3, 3>;  // by rows

struct AdmPoint {
  Matrix metric;     // g_ij
  Matrix curvature;  // K_ij, whose trace is negative where space expands
};

// The slice at some points. It gives nothing if one of them lies outside the slice.
using Slice = std::function<std::vector<AdmPoint>(const std::vector<Real3>&)>;

inline Real3 times(const Matrix& a, const Real3& v) { return {dot(a[0], v), dot(a[1], v), dot(a[2], v)}; }

// a + factor b
inline Matrix sum_of(const Matrix& a, double factor, const Matrix& b) {
  return {a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]};
}

// a_ij b_ij
inline double contract(const Matrix& a, const Matrix& b) {
  return dot(a[0], b[0]) + dot(a[1], b[1]) + dot(a[2], b[2]);
}

// The components of a symmetric tensor along three vectors.
inline Matrix along(const Matrix& vectors, const Matrix& tensor) {
  const auto row = [&](int n) { return times(vectors, times(tensor, vectors[n])); };
  return {row(0), row(1), row(2)};
}

// Of a symmetric matrix: its inverse times its determinant.
inline Matrix cofactors(const Matrix& a) { return {cross(a[1], a[2]), cross(a[2], a[0]), cross(a[0], a[1])}; }

inline double det(const Matrix& a) { return dot(a[0], cross(a[1], a[2])); }

}  // namespace cttk::horizons
