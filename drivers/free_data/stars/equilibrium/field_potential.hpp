#pragma once

#include <array>
#include <functional>
#include <vector>

namespace cttk {

// The potential V at each of these values of the field's squared modulus s.
using PotentialFunction = std::function<std::vector<double>(const std::vector<double>& s)>;

// A potential with its derivatives, in units in which G and the field's mass are 1.
// 2 V / s is held as Chebyshev series on panels, which are added as larger fields are asked for; so one
// object serves one thread. The first panel is wide enough to escape the rounding in forms like 1 - cos(f).
class FieldPotential {
 public:
  struct Values {
    double V;
    double mass2;        // 2 dV/ds
    double mass2_slope;  // its derivative along s
  };

  // Throws BadInput unless V is zero at s = 0, and rises from there as a mass term does.
  FieldPotential(PotentialFunction potential, double newton_constant);

  // NaN where the potential is not finite.
  Values operator()(double s) const;

  double field_mass() const { return field_mass_; }
  double newton_constant() const { return G_; }

 private:
  static constexpr int terms = 12;
  struct Panel {
    double start, end;
    std::array<double, 3> at(double s) const;         // 2 V / s and two derivatives
    std::array<std::array<double, 3>, terms> series;  // of those three
    bool converged;
  };

  Panel fit(double start, double end) const;
  bool extend() const;

  PotentialFunction potential_;
  double G_;
  double field_mass_ = 1;
  mutable std::vector<Panel> panels_;
  mutable bool complete_ = false;
};

}  // namespace cttk
