// Abar_ij = Abar^BY_ij + d_i W_j + d_j W_i - (2/3) delta_ij div W
#pragma once

#include "kernels/physics/ansatz.hpp"
#include "kernels/physics/variables.hpp"
#include "kernels/stencil/derivatives.hpp"

namespace cttk {

struct VectorPotential {
  Ansatz ansatz;
  int order;
  Cells<double> unknowns;  // W, or V and then U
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

// Abar_ij Abar_ij
void abar_squared(const LevelCells& level, const VectorPotential& W, const Cells<double>& bowen_york,
                  const Cells<double>& result);

// The six components of W's part alone.
void longitudinal_abar(const LevelCells& level, const VectorPotential& W, const Cells<double>& result);

}  // namespace cttk
