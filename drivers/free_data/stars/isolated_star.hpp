#pragma once

#include <optional>

#include "drivers/free_data/stars/equation_of_state.hpp"
#include "drivers/free_data/stars/radial_table.hpp"

namespace cttk {

// Masses are in units of length, whatever G is.
struct StarProperties {
  double central = 0;  // the field's modulus, or the fluid's rest-mass density
  double mass = 0;
  double radius = 0;  // areal: of a fluid's surface, or around 99% of a boson star's mass
  double isotropic_radius = 0;
  double frequency = 0;  // of a boson star
  double charge = 0;     // a boson star's Noether charge, or a fluid's rest mass
};

// A spherical star in equilibrium, alone and at rest.
struct IsolatedStar {
  StarProperties properties;
  RadialTable table;
  std::optional<EquationOfState> fluid;  // none in a boson star
};

}  // namespace cttk
