// The mean expansion on a series of spheres, which shows where a search should start.
#pragma once

#include <optional>

#include "drivers/diagnostics/horizons/geometry.hpp"

namespace cttk::horizons {

class SphereScan {
 public:
  SphereScan(const Slice& slice, const Real3& center, double least_radius, double greatest_radius);

  // Where trapped spheres first give way to others.
  std::optional<double> first_release() const;

  // Radii between which the spheres recover from being nearly trapped, or trapped.
  struct Dip {
    double bottom, rim;
  };
  std::vector<Dip> dips() const;  // the outermost first

  // The last sphere is trapped, but less than the one before: a horizon lies further out.
  bool ends_trapped() const;

 private:
  std::vector<double> radii_;
  std::vector<double> means_;  // 1 in flat space, and sqrt(1 - 2 M / R) around a mass at rest
};

}  // namespace cttk::horizons
