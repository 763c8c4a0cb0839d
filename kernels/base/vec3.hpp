// Small vectors for host and device. No Kokkos here: the solution reader shares this header.
#pragma once

#include <cmath>

#if defined(__CUDACC__) || defined(__HIPCC__)
#define CTTK_FUNCTION __host__ __device__ inline
#else
#define CTTK_FUNCTION inline
#endif

namespace cttk {

constexpr double pi = 3.14159265358979323846;

template <class T>
struct Vec3 {
  T v[3];

  CTTK_FUNCTION constexpr T& operator[](int axis) { return v[axis]; }
  CTTK_FUNCTION constexpr const T& operator[](int axis) const { return v[axis]; }
};

using Int3 = Vec3<int>;
using Real3 = Vec3<double>;

template <class T>
CTTK_FUNCTION constexpr Vec3<T> operator+(const Vec3<T>& a, const Vec3<T>& b) {
  return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}

template <class T>
CTTK_FUNCTION constexpr Vec3<T> operator-(const Vec3<T>& a, const Vec3<T>& b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}

template <class T>
CTTK_FUNCTION constexpr Vec3<T> operator*(T factor, const Vec3<T>& a) {
  return {factor * a[0], factor * a[1], factor * a[2]};
}

// Component by component.
template <class T>
CTTK_FUNCTION constexpr Vec3<T> operator*(const Vec3<T>& a, const Vec3<T>& b) {
  return {a[0] * b[0], a[1] * b[1], a[2] * b[2]};
}

template <class T>
CTTK_FUNCTION constexpr bool operator==(const Vec3<T>& a, const Vec3<T>& b) {
  return a[0] == b[0] && a[1] == b[1] && a[2] == b[2];
}

template <class T>
CTTK_FUNCTION constexpr bool operator!=(const Vec3<T>& a, const Vec3<T>& b) {
  return !(a == b);
}

template <class T>
CTTK_FUNCTION constexpr T dot(const Vec3<T>& a, const Vec3<T>& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

template <class T>
CTTK_FUNCTION constexpr Vec3<T> cross(const Vec3<T>& a, const Vec3<T>& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

CTTK_FUNCTION double length(const Real3& v) { return std::sqrt(dot(v, v)); }

CTTK_FUNCTION constexpr long volume(const Int3& size) { return long{size[0]} * size[1] * size[2]; }

}  // namespace cttk
