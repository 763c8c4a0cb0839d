#pragma once

#include "drivers/systems/state.hpp"

namespace cttk {

// The integral of rho_0 W over the slice's proper volume, with mirror images; nothing for a fluid whose
// rest-mass density is not known. It is in units of length, as the ADM mass is. Collective.
std::optional<double> rest_mass(const State& state);

}  // namespace cttk
