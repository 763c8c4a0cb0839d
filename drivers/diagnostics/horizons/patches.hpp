// A surface's own geometry, node by node.
#pragma once

#include "drivers/diagnostics/horizons/surface.hpp"

namespace cttk::horizons {

// Indices A and B run over the unit sphere's theta and phi.
struct Patch {
  Real3 position;
  double q11, q12, q22;         // the induced metric
  double area_element;          // per solid angle
  std::array<double, 2> twist;  // K_Aj n^j
  Real3 traction;               // (K_ij - g_ij K / 3) n^j
};

// The surface must lie in the slice.
std::vector<Patch> patches_of(const Slice& slice, const Surface& surface, const SphereGrid& grid);

}  // namespace cttk::horizons
