// The Einstein-Klein-Gordon equations for phi = f(r) exp(i omega t), with G and the field's mass 1.
// With A = 1 - 2m/r, the local frequency nu = omega / lapse, and T = (nu^2 f^2 + A f'^2) / 2:
//   m'   = 4 pi r^2 (T + V)
//   nu'  = -nu (m + 4 pi r^3 (T - V)) / (r^2 A)
//   A f'' = (2 dV/ds - nu^2) f - (2/r - 2m/r^2 - 8 pi r V) f'
// omega appears only through nu, and is read off in the vacuum outside.
#pragma once

#include <optional>

#include "drivers/free_data/stars/equilibrium/field_potential.hpp"
#include "drivers/free_data/stars/isolated_star.hpp"

namespace cttk::boson {

// EXCESS is nu^2 - 1, which keeps its digits in a dilute star.
enum Component : std::size_t { MASS, EXCESS, FIELD, SLOPE };
using Values = std::array<double, 4>;

struct Node {
  double r;
  Values y;
};

// From the centre outwards.
using Nodes = std::vector<Node>;

struct Shot {
  Values end;
  std::array<Values, 4> response;  // of the end, to each component of the start
};

Values slopes(const FieldPotential& potential, const Node& node);

// The inverse of the length over which the field, or an error in it, changes by a factor e.
double rate(const FieldPotential& potential, const Node& node);

// -f'/f of the decaying solution, far out.
double decay_rate(const Node& node);

double frequency(const Nodes& nodes);

// Integrates from a node. `sizes` are those of the mass and the excess in the whole star.
std::optional<Shot> shoot(const FieldPotential& potential, const Node& start, double to, const Values& sizes,
                          double tolerance);

// The star whose nodes these are, in the user's units.
IsolatedStar trace(const FieldPotential& potential, const Nodes& nodes, const Values& sizes);

}  // namespace cttk::boson
