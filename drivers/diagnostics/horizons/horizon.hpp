#pragma once

#include "drivers/diagnostics/horizons/surface.hpp"

namespace cttk::horizons {

struct Horizon {
  double irreducible_mass() const { return std::sqrt(area / (16 * pi)); }
  double mass() const { return std::hypot(irreducible_mass(), length(spin) / (2 * irreducible_mass())); }
  double chi() const { return length(spin) / (mass() * mass()); }

  Surface surface;
  Real3 center{};
  double area = 0;
  Real3 spin{};
  double expansion = 0;        // the largest that is left, times the areal radius
  std::vector<int> punctures;  // those inside; an image counts under its original's number
};

// A horizon with its center, area and spin. `expansion` is what its search has left.
Horizon measure(const Slice& slice, const Surface& surface, double expansion);

}  // namespace cttk::horizons
