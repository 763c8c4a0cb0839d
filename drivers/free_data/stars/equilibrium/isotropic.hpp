// From the areal radius r, in which a star's equations are simplest, to the isotropic radius x. G = 1.
#pragma once

#include <cmath>

#include "drivers/free_data/stars/radial_table.hpp"

namespace cttk {

struct ArealPoint {
  double r, mass;
  double log_ratio;  // log(x / r), up to a constant
  double lapse;
  double gravity;                                 // d log(lapse) / dr
  double rho, stress;                             // the energy density, and the trace of the stress
  double matter, matter_slope, matter_laplacian;  // the slope along r, and the covariant Laplacian
};

// d log(x / r) / dr = (1 / sqrt(1 - 2m/r) - 1) / r, without the cancellation.
inline double log_ratio_slope(double r, double mass) {
  const double root = std::sqrt(1 - 2 * mass / r);
  return 2 * mass / (r * r * root * (1 + root));
}

// The points run from the centre into vacuum.
RadialTable isotropic_table(const std::vector<ArealPoint>& points);

double isotropic_radius(const RadialTable& table, double areal_radius);

}  // namespace cttk
