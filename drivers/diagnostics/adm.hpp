// The ADM quantities of an isolated system. By Gauss' theorem they are the holes' own values plus volume
// integrals, which are far more accurate than surface integrals at a finite distance.
#pragma once

#include "drivers/diagnostics/adm_quantities.hpp"
#include "drivers/systems/state.hpp"

namespace cttk {

// Collective.
AdmQuantities adm_quantities(const State& state);

// adm_flat.cpp: completes the mass within the box, where the far field is known in closed form.
//   P_i = sum P + (1 / 8 pi) integral of src_i
//   J   = sum (S + x cross P) + (1 / 8 pi) integral of x cross src
AdmQuantities adm_on_plain_background(const State& state, double mass_in_box);

}  // namespace cttk
