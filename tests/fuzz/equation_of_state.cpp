// The input is a table of the rest-mass density, the pressure and perhaps the energy density.
#include <cmath>

#include "drivers/free_data/stars/equilibrium/tabulated_fluid.hpp"
#include "drivers/input/text/number_table.hpp"
#include "drivers/input/text/text_file.hpp"
#include "tests/fuzz/target.hpp"

void cttk::fuzz(const std::string& bytes) {
  const NumberTable numbers = parse_number_table(decode_text(bytes, "table"), "table");
  if (numbers.columns < 2 || numbers.rows() == 0) return;
  FluidTable table{numbers.file, numbers.lines, numbers.finite_column(0), numbers.finite_column(1), {}};
  if (numbers.columns > 2) table.energy_density = numbers.finite_column(2);
  if (numbers.columns > 3) table.rest_density.clear();
  const EquationOfState fluid = tabulated_fluid(table).fluid;
  double before = 0;
  for (const EquationOfState::Piece& piece : fluid.pieces()) {
    expect(piece.rest_density >= before && std::isfinite(piece.gamma), "the pieces rise");
    before = piece.rest_density;
    fluid.at_log_enthalpy(fluid.log_enthalpy(before));
  }
}
