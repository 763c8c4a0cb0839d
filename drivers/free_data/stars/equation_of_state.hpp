#pragma once

#include <vector>

namespace cttk {

struct FluidState {
  double rest_density = 0;
  double pressure = 0;
  double energy_density = 0;  // in the rest frame, with the rest mass

  double internal_energy() const { return rest_density > 0 ? energy_density / rest_density - 1 : 0; }
};

// A cold fluid, as a piecewise polytrope. Its enthalpy h = (e + p) / rho_0 follows from dh = dp / rho_0, so
// the first law holds exactly, and with it h * lapse is constant in a static star.
class EquationOfState {
 public:
  // A piece passes through this point, and holds from the point before it. The last has no upper end.
  struct Piece {
    double rest_density, pressure, gamma;
  };

  // The densities rise, and the first gamma is above 1. `surface_enthalpy` is h at zero pressure.
  explicit EquationOfState(std::vector<Piece> pieces, double surface_enthalpy = 1);
  static EquationOfState polytrope(double K, double gamma) { return EquationOfState({{1, K, gamma}}); }

  // The log of h over its value at the surface; vacuum unless it is positive.
  FluidState at_log_enthalpy(double H) const;
  double log_enthalpy(double rest_density) const;
  double sound_speed_squared(double rest_density) const;

  const std::vector<Piece>& pieces() const { return pieces_; }
  double surface_enthalpy() const { return surface_enthalpy_; }

 private:
  std::size_t piece_of(double rest_density) const;
  double enthalpy_gain(std::size_t piece, double rest_density) const;

  std::vector<Piece> pieces_;
  double surface_enthalpy_;
  std::vector<double> gains_;  // h less the surface's, at each piece's point
};

}  // namespace cttk
