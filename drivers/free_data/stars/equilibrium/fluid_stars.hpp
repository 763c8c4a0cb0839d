#pragma once

#include "drivers/free_data/stars/equilibrium/family.hpp"

namespace cttk {

// The Tolman-Oppenheimer-Volkoff stars of a fluid. With more than one piece it is taken for a table, and the
// central density stays between its first point and its last.
StarFamily fluid_stars(const EquationOfState& fluid, double newton_constant, const WantedStar& wanted);

}  // namespace cttk
