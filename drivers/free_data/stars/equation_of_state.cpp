#include "drivers/free_data/stars/equation_of_state.hpp"

#include <algorithm>
#include <cmath>

namespace cttk {

EquationOfState::EquationOfState(std::vector<Piece> pieces, double surface_enthalpy)
    : pieces_(std::move(pieces)), surface_enthalpy_(surface_enthalpy) {
  for (std::size_t n = 0; n < pieces_.size(); ++n)
    gains_.push_back(enthalpy_gain(n, pieces_[n].rest_density));
}

std::size_t EquationOfState::piece_of(double rest_density) const {
  const auto below = [&](const Piece& piece) { return piece.rest_density < rest_density; };
  return std::partition_point(pieces_.begin(), pieces_.end() - 1, below) - pieces_.begin();
}

// From the point before, h grows by gamma (p / rho_0) (x^(gamma - 1) - 1) / (gamma - 1), where x is the ratio
// of the densities.
double EquationOfState::enthalpy_gain(std::size_t piece, double rest_density) const {
  const double gamma = pieces_[piece].gamma, excess = gamma - 1;
  const Piece& start = pieces_[piece == 0 ? 0 : piece - 1];
  const double scale = gamma * start.pressure / start.rest_density;
  const double log_x = std::log(rest_density / start.rest_density);
  if (piece == 0) return scale * std::exp(excess * log_x) / excess;
  return gains_[piece - 1] + scale * (excess == 0 ? log_x : std::expm1(excess * log_x) / excess);
}

double EquationOfState::log_enthalpy(double rest_density) const {
  return std::log1p(enthalpy_gain(piece_of(rest_density), rest_density) / surface_enthalpy_);
}

FluidState EquationOfState::at_log_enthalpy(double H) const {
  if (!(H > 0)) return {};
  const double gain = surface_enthalpy_ * std::expm1(H);
  const std::size_t piece = std::lower_bound(gains_.begin(), gains_.end() - 1, gain) - gains_.begin();
  const double gamma = pieces_[piece].gamma, excess = gamma - 1;
  const Piece& start = pieces_[piece == 0 ? 0 : piece - 1];
  double log_x = 0;
  if (piece == 0) {
    log_x = std::log(gain / gains_[0]) / excess;
  } else {
    const double rise = (gain - gains_[piece - 1]) * start.rest_density / (gamma * start.pressure);
    log_x = excess == 0 ? rise : std::log1p(excess * rise) / excess;
  }
  const double density = start.rest_density * std::exp(log_x);
  const double pressure = start.pressure * std::exp(gamma * log_x);
  return {density, pressure, density * (surface_enthalpy_ + gain) - pressure};
}

double EquationOfState::sound_speed_squared(double rest_density) const {
  const FluidState state = at_log_enthalpy(log_enthalpy(rest_density));
  return pieces_[piece_of(rest_density)].gamma * state.pressure / (state.energy_density + state.pressure);
}

}  // namespace cttk
