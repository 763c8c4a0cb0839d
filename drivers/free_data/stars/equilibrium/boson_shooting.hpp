// Multiple shooting. One shot from the centre loses all its digits inside a thin wall, and again in the tail,
// since errors grow as exp(r). So shots start from many nodes, and Newton's method makes them meet.
#pragma once

#include "drivers/free_data/stars/equilibrium/boson_equations.hpp"

namespace cttk::boson {

struct Accuracy {
  double tolerance;
  double tail;  // the share of its central value to which the field is followed
};

struct Solution {
  Nodes nodes;
  std::vector<Values> tangent;  // the change along the family, for a unit change of the held component
  int iterations;
};

// A change of a star, as seen from nodes that move with its size. A wall can then move by many times its
// width.
struct ComovingChange {
  double swelling;  // the change in the log of the radii
  std::vector<Values> values;
};

ComovingChange comoving(const FieldPotential& potential, const Nodes& nodes, std::vector<Values> change);

// The size of each component in the whole star.
Values sizes_of(const Nodes& nodes);

// The star without a zero in its field that is nearest the guess, and keeps its MASS, or its central FIELD or
// EXCESS. Nothing if Newton's method does not find it at once.
std::optional<Solution> solve(const FieldPotential& potential, const Nodes& guess, Component held,
                              const Accuracy& accuracy);

// A guess for a dilute star, by bisection between fields that turn back and fields that cross zero.
Nodes dilute_guess(const FieldPotential& potential, double central_field);

}  // namespace cttk::boson
