// Post-Newtonian orbits in the ADM-TT gauge. The total mass is 1, the holes lie on the x axis, and they orbit
// about +z.
#pragma once

#include "kernels/base/vec3.hpp"

namespace cttk::orbit {

struct Body {
  double mass = 0;
  Real3 chi{};  // the spin over the mass squared
};

struct Binary {
  Body first;
  Body second;

  double eta() const { return first.mass * second.mass; }

  // The sum of term(this hole, the other) over both holes.
  template <class Term>
  double both(const Term& term) const {
    return term(first, second) + term(second, first);
  }
};

// Of the circular orbit at the separation r.
double tangential_momentum(const Binary& binary, double r);
double frequency(const Binary& binary, double r);

// The Hamiltonian, for a tangential momentum p and no radial one.
double energy(const Binary& binary, double r, double p);

// What the orbit loses to waves and to the horizons, at the frequency omega.
double flux(const Binary& binary, double omega);

// The inward momentum with which the orbit shrinks as that loss demands.
double inward_momentum(const Binary& binary, double r);

}  // namespace cttk::orbit
