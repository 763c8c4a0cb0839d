// Stars side by side, each in the local frame of the other bodies. docs/stars.md gives the formulas.
#pragma once

#include "drivers/free_data/stars/boosted_star.hpp"

namespace cttk {

struct MovingFluid {
  FluidState state;
  Real3 velocity{};  // in the normal observers' orthonormal frame
};

struct Gauge {
  double lapse = 1;
  Real3 shift{};
};

class Superposition {
 public:
  Superposition(std::vector<PlacedStar> stars, const std::vector<DistantHole>& holes);

  // Gives each star the frame that the others make, each of them in its own.
  void settle_frames();
  const std::vector<PlacedStar>& stars() const { return stars_; }

  double psi(const Real3& x) const { return 1 + psi_of_stars(x) + psi_of_holes(x); }
  double psi_of_stars(const Real3& x) const;
  double psi_of_holes(const Real3& x) const;

  SymmetricTensor metric_excess(const Real3& x) const;  // the conformal metric less delta_ij
  BoostedCurvature curvature(const Real3& x) const;
  FieldState field(const std::string& name, const Real3& x) const;
  MovingFluid fluid(const Real3& x) const;
  Gauge gauge(const Real3& x) const;

 private:
  struct Hole : DistantHole {
    double geometry_radius, matter_radius;  // within which the stars fade
  };

  double fading(const Real3& x, double Hole::*radius) const;
  LocalFrame frame_of(const PlacedStar& star) const;

  std::vector<PlacedStar> stars_;
  std::vector<Hole> holes_;
};

}  // namespace cttk
