#pragma once

#include "drivers/run/summary.hpp"
#include "drivers/systems/state.hpp"

namespace cttk {

// For an isolated system, by Gauss' theorem: the punctures' own values plus volume integrals of the sources,
// which are far more accurate than surface integrals at a finite distance. Collective.
//   M   = sum m - (1 / 2 pi) integral of lap u
//   P_i = sum P + (1 / 8 pi) integral of src_i
//   J   = sum (S + x cross P) + (1 / 8 pi) integral of x cross src
AdmQuantities adm_quantities(const State& state);

}  // namespace cttk
