#pragma once

#include <string>

#include "drivers/free_data/stars/equation_of_state.hpp"

namespace cttk {

// The pressure, and at least one of the two densities. A column that is not given is empty.
struct FluidTable {
  std::string file;                // for messages,
  std::vector<std::size_t> lines;  // as is the line of each row
  std::vector<double> rest_density, pressure, energy_density;
};

struct TabulatedFluid {
  EquationOfState fluid;
  double energy_mismatch = 0;  // the most by which the first law and the table differ in e, as a share of it
};

// Interpolates the logs by monotone cubics. The first law gives the energy from the rest-mass density, or
// else the reverse. Below the first row the fluid is a polytrope. Throws BadInput, with the line, unless all
// columns are positive and rise together.
TabulatedFluid tabulated_fluid(FluidTable table);

}  // namespace cttk
