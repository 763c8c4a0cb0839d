// Slices in closed form.
#pragma once

#include "drivers/diagnostics/horizons/search.hpp"

namespace cttk::horizons::testing {

using Field = std::function<AdmPoint(const Real3&)>;

Slice slice_of(const Field& field);

// psi^4 delta_ij, with K_ij = g_ij K / 3.
AdmPoint conformally_flat(double psi, double K = 0);

// Holes at rest, with the bodies' sizes as their bare masses.
Field brill_lindquist(const std::vector<Body>& holes);

// Kerr holes of mass 1 about the z axis. In the first, r_BL = r (1 + r_+ / 4r)^2.
Field quasi_isotropic_kerr(double a);
Field kerr_schild(double a);

// The same slice, in coordinates from which `map` leads to the old ones.
Field in_coordinates(const Field& field, const std::function<Real3(const Real3&)>& map);

}  // namespace cttk::horizons::testing
