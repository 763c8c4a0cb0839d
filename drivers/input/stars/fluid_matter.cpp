#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "drivers/free_data/stars/equilibrium/fluid_stars.hpp"
#include "drivers/free_data/stars/equilibrium/tabulated_fluid.hpp"
#include "drivers/input/stars/star_matter.hpp"
#include "drivers/input/text/number_table.hpp"
#include "drivers/input/text/text_file.hpp"

namespace cttk::input {
namespace {

enum Quantity : std::size_t { REST_DENSITY, PRESSURE, ENERGY_DENSITY, INTERNAL_ENERGY, IGNORED };

// The first name of each is the one that `columns` takes.
const std::array<std::vector<std::string>, 5> quantity_names{
    {{"rest_density", "rest_mass_density", "rho", "rho0", "rho_0", "rho_b", "density"},
     {"pressure", "p", "press"},
     {"energy_density", "e"},
     {"specific_internal_energy", "eps"},
     {"ignore"}}};

using Places = std::array<std::optional<std::size_t>, 5>;

// From `columns`, or else from the header. Two columns without names are the rest-mass density and the
// pressure.
Places places_of(const Entry& columns, const NumberTable& numbers) {
  Places places;
  if (columns) {
    const std::vector<Entry> entries = columns.members();
    if (!columns.is<Setting::List>() || entries.size() != numbers.columns)
      throw BadInput(fmt::format("`columns` must list a name for each of the {} columns", numbers.columns));
    std::vector<std::string> choices(quantity_names.size());
    for (std::size_t q = 0; q < choices.size(); ++q) choices[q] = quantity_names[q][0];
    for (std::size_t c = 0; c < entries.size(); ++c) {
      const Quantity quantity = entries[c].choice<Quantity>(choices).value_or(IGNORED);
      if (places[quantity] && quantity != IGNORED) entries[c].refuse("an earlier column has this name");
      places[quantity] = c;
    }
  } else if (!numbers.names.empty()) {
    for (std::size_t q = 0; q < IGNORED; ++q)
      for (const std::string& name : quantity_names[q])
        if (!places[q]) places[q] = numbers.find_column(name);
  } else if (numbers.filled_columns.size() == 2) {
    places = {numbers.filled_columns[0], numbers.filled_columns[1]};
  }
  if (places[PRESSURE] && (places[REST_DENSITY] || (places[ENERGY_DENSITY] && !places[INTERNAL_ENERGY])))
    return places;
  throw BadInput(fmt::format(
      "{}: cannot tell which columns hold the pressure and a density; name them in a header, or as in "
      "columns = [\"rest_density\", \"pressure\", \"energy_density\"], where a name may also be "
      "\"specific_internal_energy\" or \"ignore\"",
      numbers.file));
}

EquationOfState read_table(const Entry& file, const std::filesystem::path& path, const Entry& columns) {
  const NumberTable numbers = parse_number_table(read_text_file(path, 64 * mebibyte), path.string());
  if (numbers.rows() == 0) throw BadInput(numbers.file + ": there are no rows of numbers");
  const Places places = places_of(columns, numbers);
  const auto column = [&](Quantity quantity) {
    return places[quantity] ? numbers.finite_column(*places[quantity]) : std::vector<double>{};
  };
  FluidTable table{numbers.file, numbers.lines, column(REST_DENSITY), column(PRESSURE),
                   column(ENERGY_DENSITY)};
  if (places[INTERNAL_ENERGY] && !places[ENERGY_DENSITY]) {
    table.energy_density = column(INTERNAL_ENERGY);
    for (std::size_t n = 0; n < numbers.rows(); ++n)
      table.energy_density[n] = table.rest_density[n] * (1 + table.energy_density[n]);
  }
  TabulatedFluid result = tabulated_fluid(std::move(table));
  if (result.energy_mismatch > 1e-3) {
    file.warn(
        fmt::format("the table's energy density departs by {:.2g} of itself from what the first law "
                    "gives for its pressure and rest-mass density; the first law is followed",
                    result.energy_mismatch));
  }
  return std::move(result.fluid);
}

std::optional<EquationOfState> read_polytrope(const Section& eos) {
  const Entry exponent = eos.require("gamma");
  const std::optional<double> K = eos.require("K").positive(), gamma = exponent.real();
  if (gamma && !(*gamma > 1.2 && *gamma <= 100)) {
    exponent.refuse("must be above 6/5, for the star to have a surface, and at most 100");
    return std::nullopt;
  }
  return K && gamma ? std::optional(EquationOfState::polytrope(*K, *gamma)) : std::nullopt;
}

}  // namespace

std::optional<StarMatter> read_fluid_matter(const Section& star, double newton_constant) {
  star.find("central_density");
  const Section eos(star.require("eos"));
  const Entry table = eos.find("table");
  std::optional<EquationOfState> fluid;
  if (table) {
    const Entry columns = eos.find("columns");
    const Entry K = eos.find("K"), gamma = eos.find("gamma");
    if (K || gamma) eos.refuse("give a table, or K and gamma, not both");
    if (const auto path = table.file())
      eos.context().report.attempt(table.origin(), [&] { fluid = read_table(table, *path, columns); });
  } else if (eos) {
    fluid = read_polytrope(eos);
  }
  if (!fluid) return std::nullopt;

  std::string description = fmt::format("{}", fluid->surface_enthalpy());
  for (const EquationOfState::Piece& piece : fluid->pieces())
    description += fmt::format(" {} {} {}", piece.rest_density, piece.pressure, piece.gamma);
  return StarMatter{"", description, [fluid = *fluid, newton_constant](const WantedStar& wanted) {
                      return fluid_stars(fluid, newton_constant, wanted);
                    }};
}

}  // namespace cttk::input
