#pragma once

#include "drivers/free_data/stars/equilibrium/family.hpp"
#include "drivers/free_data/stars/equilibrium/field_potential.hpp"

namespace cttk {

// The ground states of a complex field. Throws BadInput if the potential has none.
StarFamily boson_stars(PotentialFunction potential, double newton_constant, const WantedStar& wanted);

}  // namespace cttk
