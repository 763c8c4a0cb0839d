#pragma once

#include <array>
#include <vector>

namespace cttk {

// A static star at one isotropic radius: the metric is -lapse^2 dt^2 + psi^4 delta_ij dx^i dx^j.
// `matter` is the modulus of a boson star's field, or the log of a fluid's enthalpy over that at its surface.
struct RadialValues {
  double psi = 1, lapse = 1, matter = 0;
};

struct RadialKnot {
  double radius = 0;
  RadialValues value, slope, second_derivative;
};

struct RadialState {
  RadialValues value, slope;
};

// Hermite's quintics between the knots, of sixth order, and Schwarzschild's vacuum beyond the last.
class RadialTable {
 public:
  // At least two knots, whose radii rise from 0.
  RadialTable(std::vector<RadialKnot> knots, double mass);

  RadialState operator()(double radius) const;
  const std::vector<RadialKnot>& knots() const { return knots_; }
  double reach() const { return knots_.back().radius; }

 private:
  using Quintic = std::array<double, 6>;  // in the distance from its knot
  struct Piece {
    Quintic psi, lapse, matter;
  };

  std::vector<RadialKnot> knots_;
  double mass_;
  std::vector<Piece> pieces_;
  std::vector<double> radii_;
  std::vector<std::size_t> first_piece_;  // of each of many equal bins, so that no search is long
  double bins_per_length_;
};

}  // namespace cttk
