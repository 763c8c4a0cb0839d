#include "drivers/free_data/stars/equilibrium/tabulated_fluid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

// Older versions of pchip.hpp call isnan without including it.
#include <boost/math/special_functions/fpclassify.hpp>
// This line keeps the two in order.
#include <boost/math/interpolators/pchip.hpp>

#include "core/parallel/errors.hpp"

namespace cttk {
namespace {

using Column = std::vector<double>;

constexpr std::size_t least_rows = 4;

void put_in_order(FluidTable& table) {
  const auto each_column = [&](const auto& work) {
    for (Column* column : {&table.rest_density, &table.pressure, &table.energy_density})
      if (!column->empty()) work(*column);
    work(table.lines);
  };
  const Column& density = table.rest_density.empty() ? table.energy_density : table.rest_density;
  if (density.empty()) return;
  if (density.front() > density.back())
    each_column([](auto& column) { std::reverse(column.begin(), column.end()); });
  // The polytrope below the table passes through the origin anyway.
  if (density[0] == 0 && table.pressure[0] == 0)
    each_column([](auto& column) { column.erase(column.begin()); });
}

void require_rising(const FluidTable& table, const Column& column, const char* name) {
  for (std::size_t n = 0; n < column.size(); ++n) {
    const std::string place = fmt::format("{}:{}", table.file, table.lines[n]);
    if (!(column[n] > 1e-150 && column[n] < 1e150))
      throw BadInput(
          fmt::format("{}: the {} must be positive, from 1e-150 to 1e150, not {}", place, name, column[n]));
    if (n > 0 && !(column[n] > (1 + 1e-12) * column[n - 1])) {
      throw BadInput(
          fmt::format("{}: the equation of state is not monotonic: the {} goes from {} to {}, but it must "
                      "rise with the density",
                      place, name, column[n - 1], column[n]));
    }
  }
}

Column logs_of(Column column) {
  for (double& value : column) value = std::log(value);
  return column;
}

// The slope at a column's end: a parabola's, within the bounds that keep the cubic monotone.
double end_slope(const Column& x, const Column& y, std::size_t a, std::size_t b, std::size_t c) {
  const double near = (y[b] - y[a]) / (x[b] - x[a]), far = (y[c] - y[b]) / (x[c] - x[b]);
  return std::clamp(near + (near - far) * (x[b] - x[a]) / (x[c] - x[a]), near / 2, 2 * near);
}

// Adds points between the rows, until straight lines in the logs are good to 1e-6, and none is longer than
// `longest`.
void refine(Column& density, Column& pressure, double longest) {
  const Column x = logs_of(density), y = logs_of(pressure);
  const std::size_t last = x.size() - 1;
  const boost::math::interpolators::pchip<Column> curve(Column(x), Column(y), end_slope(x, y, 0, 1, 2),
                                                        end_slope(x, y, last, last - 1, last - 2));
  Column densities{density[0]}, pressures{pressure[0]};
  for (std::size_t n = 0; n < last; ++n) {
    const double width = x[n + 1] - x[n];
    const auto sag = [&](double t) {
      return std::abs(curve(x[n] + t * width) - y[n] - t * (y[n + 1] - y[n]));
    };
    const double wanted = std::max(std::sqrt((sag(0.25) + sag(0.75)) / 1e-6), width / longest);
    const int parts =
        static_cast<int>(std::clamp(std::ceil(wanted), 1.0, 1 + 1e5 / static_cast<double>(last)));
    for (int part = 1; part < parts; ++part) {
      const double here = x[n] + width * part / parts, p = std::exp(curve(here));
      if (p <= (1 + 1e-13) * pressures.back() || p >= (1 - 1e-13) * pressure[n + 1]) continue;
      densities.push_back(std::exp(here));
      pressures.push_back(p);
    }
    densities.push_back(density[n + 1]);
    pressures.push_back(pressure[n + 1]);
  }
  density = std::move(densities);
  pressure = std::move(pressures);
}

// A softer gas than this would have no surface.
double outer_gamma(const Column& density, const Column& pressure) {
  const double gamma = std::log(pressure[1] / pressure[0]) / std::log(density[1] / density[0]);
  return gamma > 1.25 ? gamma : 4.0 / 3;
}

// d log(rho_0) = de / (e + p), by the midpoint rule in log e.
Column rest_densities(const Column& energy, const Column& pressure) {
  const double internal = pressure[0] / (outer_gamma(energy, pressure) - 1);
  Column density{std::max(energy[0] - internal, energy[0] / 2)};
  for (std::size_t n = 1; n < energy.size(); ++n) {
    const double ratio = std::sqrt(pressure[n] / energy[n]) * std::sqrt(pressure[n - 1] / energy[n - 1]);
    density.push_back(density.back() * std::pow(energy[n] / energy[n - 1], 1 / (1 + ratio)));
  }
  return density;
}

}  // namespace

TabulatedFluid tabulated_fluid(FluidTable table) {
  put_in_order(table);
  if (table.lines.size() < least_rows)
    throw BadInput(fmt::format("{}: an equation of state needs at least {} rows", table.file, least_rows));
  require_rising(table, table.rest_density, "rest-mass density");
  require_rising(table, table.pressure, "pressure");
  require_rising(table, table.energy_density, "energy density");

  const bool from_energy = table.rest_density.empty();
  Column density = from_energy ? table.energy_density : table.rest_density, pressure = table.pressure;
  refine(density, pressure, from_energy ? 0.01 : HUGE_VAL);
  if (from_energy) density = rest_densities(density, pressure);
  std::vector<EquationOfState::Piece> pieces{{density[0], pressure[0], outer_gamma(density, pressure)}};
  for (std::size_t n = 1; n < density.size(); ++n) {
    const double gamma = std::log(pressure[n] / pressure[n - 1]) / std::log(density[n] / density[n - 1]);
    if (!std::isfinite(gamma))
      throw BadInput(table.file + ": the pressure is far above the energy density; c must be 1");
    pieces.push_back({density[n], pressure[n], gamma});
  }
  if (table.energy_density.empty()) return {EquationOfState(std::move(pieces))};

  // The first row's energy fixes the constant that the first law leaves free.
  const double surface_enthalpy =
      (table.energy_density[0] - pressure[0] / (pieces[0].gamma - 1)) / density[0];
  if (!(surface_enthalpy > 0.1 && surface_enthalpy < 10)) {
    throw BadInput(
        fmt::format("{}:{}: at the lowest density the energy density must be near the rest-mass "
                    "density, and the pressure below both; the units must have c = 1",
                    table.file, table.lines[0]));
  }
  TabulatedFluid result{EquationOfState(std::move(pieces), surface_enthalpy)};
  for (std::size_t n = 0; n < table.rest_density.size(); ++n) {
    const double energy =
        result.fluid.at_log_enthalpy(result.fluid.log_enthalpy(table.rest_density[n])).energy_density;
    result.energy_mismatch = std::max(result.energy_mismatch, std::abs(energy / table.energy_density[n] - 1));
  }
  return result;
}

}  // namespace cttk
