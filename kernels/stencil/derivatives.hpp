// Centred differences of order 2, 4, 6 and 8. All are exactly zero on a constant.
#pragma once

#include <stdexcept>

#include "kernels/loop/cells.hpp"

namespace cttk {

// factor * h f', from f(n), the value n cells away. The first weight joins the factor, which saves a product.
template <int Order, class Line>
KOKKOS_FORCEINLINE_FUNCTION double first_difference(const Line& f, double factor = 1) {
  static_assert(Order == 2 || Order == 4 || Order == 6 || Order == 8);
  constexpr double c1 = Order == 2 ? 1.0 / 2 : Order == 4 ? 2.0 / 3 : Order == 6 ? 3.0 / 4 : 4.0 / 5;
  constexpr double c2 = Order == 4 ? -1.0 / 12 : Order == 6 ? -3.0 / 20 : -1.0 / 5;
  constexpr double c3 = Order == 6 ? 1.0 / 60 : 4.0 / 105;
  double sum = f(1) - f(-1);
  if (Order >= 4) sum += c2 / c1 * (f(2) - f(-2));
  if (Order >= 6) sum += c3 / c1 * (f(3) - f(-3));
  if (Order >= 8) sum += -1.0 / 280 / c1 * (f(4) - f(-4));
  return factor * c1 * sum;
}

// factor * h^2 f''
template <int Order, class Line>
KOKKOS_FORCEINLINE_FUNCTION double second_difference(const Line& f, double factor = 1) {
  constexpr double c1 = Order == 2 ? 1.0 : Order == 4 ? 4.0 / 3 : Order == 6 ? 3.0 / 2 : 8.0 / 5;
  constexpr double c2 = Order == 4 ? -1.0 / 12 : Order == 6 ? -3.0 / 20 : -1.0 / 5;
  constexpr double c3 = Order == 6 ? 1.0 / 90 : 8.0 / 315;
  const double twice = 2 * f(0);
  double sum = f(1) + f(-1) - twice;
  if (Order >= 4) sum += c2 / c1 * (f(2) + f(-2) - twice);
  if (Order >= 6) sum += c3 / c1 * (f(3) + f(-3) - twice);
  if (Order >= 8) sum += -1.0 / 560 / c1 * (f(4) + f(-4) - twice);
  return factor * c1 * sum;
}

template <int Axis>
struct AxisLine {
  Stencil<double> f;

  KOKKOS_FORCEINLINE_FUNCTION double operator()(int n) const { return f.along(Axis, n); }
};

// The values along one diagonal of the plane of A and B, less those along the other. Its second difference is
// 4 h_A h_B d_A d_B f, from 2 * order cells where nested first differences would read order^2.
template <int A, int B>
struct Diagonals {
  Stencil<double> f;

  KOKKOS_FORCEINLINE_FUNCTION double at(int a, int b) const {
    return f((A == 0) * a + (B == 0) * b, (A == 1) * a + (B == 1) * b, (A == 2) * a + (B == 2) * b);
  }
  KOKKOS_FORCEINLINE_FUNCTION double operator()(int n) const { return n == 0 ? 0 : at(n, n) - at(n, -n); }
};

// The first differences along B, as a line along A.
template <int Order, int A, int B>
struct DifferenceLine {
  Stencil<double> f;

  struct Across {
    Diagonals<A, B> plane;
    int a;

    KOKKOS_FORCEINLINE_FUNCTION double operator()(int b) const { return plane.at(a, b); }
  };

  KOKKOS_FORCEINLINE_FUNCTION double operator()(int a) const {
    return first_difference<Order>(Across{{f}, a});
  }
};

template <int Order>
struct Derivatives {
  Real3 inverse_h;

  // Those of a cell's own level, given those of the first level of its batch.
  KOKKOS_FORCEINLINE_FUNCTION Derivatives at(const Geometry& geometry, const Cell& cell) const {
    return {geometry.fineness(cell) * inverse_h};
  }

  // Here and below, a factor that is the same in a whole row costs nothing.
  template <int A>
  KOKKOS_FORCEINLINE_FUNCTION double first(const Stencil<double>& f, double factor = 1) const {
    return first_difference<Order>(AxisLine<A>{f}, factor * inverse_h[A]);
  }

  template <int A, int B>
  KOKKOS_FORCEINLINE_FUNCTION double second(const Stencil<double>& f, double factor = 1) const {
    if (A == B) return second_difference<Order>(AxisLine<A>{f}, factor * inverse_h[A] * inverse_h[A]);
    return second_difference<Order>(Diagonals<A, B>{f}, 0.25 * factor * inverse_h[A] * inverse_h[B]);
  }

  // d_A d_B f by nested first differences. With these a Laplacian stays elliptic on the grid for any metric.
  template <int A, int B>
  KOKKOS_FORCEINLINE_FUNCTION double nested(const Stencil<double>& f, double factor = 1) const {
    return first_difference<Order>(DifferenceLine<Order, A, B>{f}, factor * inverse_h[A] * inverse_h[B]);
  }

  // d_A d_B f with the smallest error that is cheap. At order 6 that is nested first differences, whose error
  // is an eighth of the diagonals' on a diagonal wave.
  template <int A, int B>
  KOKKOS_FORCEINLINE_FUNCTION double mixed(const Stencil<double>& f, double factor = 1) const {
    if constexpr (Order == 6)
      return nested<A, B>(f, factor);
    else
      return second<A, B>(f, factor);
  }

  KOKKOS_FORCEINLINE_FUNCTION Real3 gradient(const Stencil<double>& f) const {
    return {first<0>(f), first<1>(f), first<2>(f)};
  }

  KOKKOS_FORCEINLINE_FUNCTION double laplacian(const Stencil<double>& f) const {
    return second<0, 0>(f) + second<1, 1>(f) + second<2, 2>(f);
  }
};

// Calls `call` with the order as a compile-time constant, for orders Least, Least + 2 and Least + 4.
template <int Least = 2, class Call>
auto with_order(int order, const Call& call) {
  if (order == Least) return call(std::integral_constant<int, Least>{});
  if (order == Least + 2) return call(std::integral_constant<int, Least + 2>{});
  if (order == Least + 4) return call(std::integral_constant<int, Least + 4>{});
  throw std::logic_error("no stencil of this order");
}

}  // namespace cttk
