#pragma once

#include "drivers/diagnostics/horizons/harmonics.hpp"

namespace cttk::horizons {

// A closed surface that each ray from its origin meets once.
struct Surface {
  static Surface sphere(const Real3& origin, double radius);

  Real3 point_towards(const Real3& unit_vector) const;
  bool contains(const Real3& point) const;
  double mean_radius() const;                    // the geometric mean
  Real3 centroid(const SphereGrid& grid) const;  // of the coordinate volume inside

  Surface inflated(double factor) const;
  // The same surface from an origin nearby, to the grid's degree.
  Surface seen_from(const Real3& new_origin, const SphereGrid& grid) const;

  Real3 origin;
  Series log_radius;
};

}  // namespace cttk::horizons
