// A stored field's derivatives as jets, by centred differences of an order that is chosen at run time.
#pragma once

#include "kernels/base/jet.hpp"
#include "kernels/loop/cells.hpp"
#include "kernels/stencil/derivatives.hpp"

namespace cttk {

class JetDifferences {
 public:
  JetDifferences(int order, const Real3& inverse_h) : reach_(order / 2), inverse_h_(inverse_h) {
    const auto read_weights = [this](auto p) {
      for (int n = 1; n <= reach_; ++n) {
        const Unit unit{n};
        first_[n] = first_difference<decltype(p)::value>(unit);
        second_[n] = second_difference<decltype(p)::value>(unit);
      }
    };
    order == 8 ? read_weights(std::integral_constant<int, 8>{}) : with_order(order, read_weights);
  }

  // f(i, j, k) is the value that many cells away.
  template <class Values>
  KOKKOS_INLINE_FUNCTION Jet<1> first(const Values& f) const {
    Jet<1> jet{{f(0, 0, 0)}};
    for (int n = 1; n <= reach_; ++n) {
      jet.v[1] += first_[n] * inverse_h_[0] * (f(n, 0, 0) - f(-n, 0, 0));
      jet.v[2] += first_[n] * inverse_h_[1] * (f(0, n, 0) - f(0, -n, 0));
      jet.v[3] += first_[n] * inverse_h_[2] * (f(0, 0, n) - f(0, 0, -n));
    }
    return jet;
  }

  template <class Values>
  KOKKOS_INLINE_FUNCTION Jet<2> second(const Values& f) const {
    const Jet<1> low = first(f);
    const double twice = 2 * low.v[0];
    Real3 pure{}, mixed{};
    for (int n = 1; n <= reach_; ++n) {
      pure = pure + second_[n] * Real3{f(n, 0, 0) + f(-n, 0, 0) - twice, f(0, n, 0) + f(0, -n, 0) - twice,
                                       f(0, 0, n) + f(0, 0, -n) - twice};
      for (int m = 1; m <= reach_; ++m)
        mixed = mixed +
                (first_[n] * first_[m]) * Real3{(f(n, m, 0) - f(n, -m, 0)) - (f(-n, m, 0) - f(-n, -m, 0)),
                                                (f(n, 0, m) - f(n, 0, -m)) - (f(-n, 0, m) - f(-n, 0, -m)),
                                                (f(0, n, m) - f(0, n, -m)) - (f(0, -n, m) - f(0, -n, -m))};
    }
    const Real3& s = inverse_h_;
    return {{low.v[0], low.v[1], low.v[2], low.v[3], s[0] * s[0] * pure[0], s[0] * s[1] * mixed[0],
             s[0] * s[2] * mixed[1], s[1] * s[1] * pure[1], s[1] * s[2] * mixed[2], s[2] * s[2] * pure[2]}};
  }

 private:
  struct Unit {
    int at;
    KOKKOS_INLINE_FUNCTION double operator()(int n) const { return n == at ? 1 : 0; }
  };

  int reach_;
  Real3 inverse_h_;
  double first_[5]{}, second_[5]{};
};

}  // namespace cttk
