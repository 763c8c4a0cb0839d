#pragma once

#include "drivers/diagnostics/horizons/patches.hpp"

namespace cttk::horizons {

// The size of a surface's spin, whatever the coordinates: J = (1 / 8 pi) integral of K_ij xi^i n^j dA, added
// in squares over the three rotations xi^A = eps^AB d_B z that shear the surface least. Each z is a series of
// `degree`, which must be at least two below the grid's.
double killing_spin(const std::vector<Patch>& patches, const SphereGrid& grid, int degree);

}  // namespace cttk::horizons
