// Abar_ij = its known part + D_i W_j + D_j W_i - (2/3) gbar_ij D.W. W's index is up.
#pragma once

#include "kernels/physics/ansatz.hpp"
#include "kernels/physics/metric.hpp"

namespace cttk {

struct VectorPotential {
  Ansatz ansatz;
  int order;
  Cells<double> unknowns;  // W, or V and then U
  CurvedMetric metric;     // the splits need a flat one
};

// Calls `call` with the order and the ansatz as compile-time constants.
template <class Call>
auto with_form(const VectorPotential& W, const Call& call) {
  return with_order(W.order, [&](auto order) {
    if (W.ansatz == Ansatz::compact) return call(order, std::integral_constant<Ansatz, Ansatz::compact>{});
    if (W.ansatz == Ansatz::noncompact)
      return call(order, std::integral_constant<Ansatz, Ansatz::noncompact>{});
    return call(order, std::integral_constant<Ansatz, Ansatz::direct>{});
  });
}

// Whether Abar is that of W itself on a flat metric, with no known part.
inline bool is_of_W_alone(const VectorPotential& W, const Cells<double>& known) {
  return is_flat(W.metric) && W.ansatz == Ansatz::direct && known.is_uniform() && !W.unknowns.is_uniform();
}

// Then Abar^2 = 2 (the off-diagonal terms)^2 + (4/3) (the differences of d_i W_i)^2.
template <int Order>
KOKKOS_FORCEINLINE_FUNCTION double abar_squared_of(const Derivatives<Order>& d, const Cells<double>& W,
                                                   const Cell& cell) {
  const Real3 x = d.gradient(W.around(cell, 0)), y = d.gradient(W.around(cell, 1)),
              z = d.gradient(W.around(cell, 2));
  return 2 * (squared(x[1] + y[0]) + squared(x[2] + z[0]) + squared(y[2] + z[1])) +
         4.0 / 3 * (squared(x[0] - y[1]) + squared(y[1] - z[2]) + squared(z[2] - x[0]));
}

// Abar_ij Abar^ij
void abar_squared(const LevelCells& level, const VectorPotential& W, const Cells<double>& known,
                  const Cells<double>& result);

// The six components of W's part alone.
void longitudinal_abar(const LevelCells& level, const VectorPotential& W, const Cells<double>& result);

}  // namespace cttk
