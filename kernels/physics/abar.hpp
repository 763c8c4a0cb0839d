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

// Abar_ij Abar^ij
void abar_squared(const LevelCells& level, const VectorPotential& W, const Cells<double>& known,
                  const Cells<double>& result);

// The six components of W's part alone.
void longitudinal_abar(const LevelCells& level, const VectorPotential& W, const Cells<double>& result);

}  // namespace cttk
