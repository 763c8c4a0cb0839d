// The expansion of outgoing light on the surface r = exp(s),
//   Theta = D_i n^i + K_ij n^i n^j - K,
// in a weak form that needs the slice only along rays. Let G be r^2 g_ij along the unit vectors of r, theta
// and phi, C its cofactors, and m = (1, -grad s). The area is the integral of F = sqrt(C m m) over angles,
// and D_i n^i is its variation. So with w = sqrt(det G), for each harmonic Y,
//   integral of w Theta Y = integral of (dF/ds + T) Y + dF/d(grad s) . grad Y,
//   T = Q m m / F^2,   Q = w det G (K^ij - K g^ij).
#pragma once

#include "drivers/diagnostics/horizons/surface.hpp"

namespace cttk::horizons {

class Expansion {
 public:
  // Both must outlive it.
  Expansion(const Slice& slice, const SphereGrid& grid) : slice_(slice), grid_(grid) {}

  // False if the surface leaves the slice, or meets values that are not finite. Then nothing else holds.
  bool move_to(const Surface& surface);

  const SphereGrid& grid() const { return grid_; }
  const Series& residual() const { return residual_; }  // the series of w Theta
  const std::vector<double>& area_element() const { return F_; }
  double area() const { return grid_.integral(F_); }
  double steepest_slope() const { return steepest_slope_; }  // |grad s|

  // Theta times the areal radius. The mean is 2 for a sphere in flat space.
  double mean() const;
  double largest() const;
  // The root mean square of w Theta / F, which is about the change of s that is still needed.
  double misfit() const;

  // The residual's derivative along a change of s, plus `damping` times the series of F times that change.
  Series linearised(const Series& change, double damping) const;

 private:
  // C, Q and w as polynomials in s. They are kept while the surface moves little, so Newton's method sees a
  // smooth function even where the slice is interpolated piecewise.
  static constexpr int terms = 5;
  struct Ray {
    double s;
    std::array<Matrix, terms> C, Q;
    std::array<double, terms> w;
  };

  bool rays_reach(const Real3& origin, const std::vector<double>& s) const;
  bool cast_rays(const Real3& origin, const std::vector<double>& s);
  double areal_radius() const { return std::sqrt(area() / (4 * pi)); }

  const Slice& slice_;
  const SphereGrid& grid_;
  Real3 origin_{};
  std::vector<Ray> rays_;
  std::vector<double> F_, w_;
  std::vector<Matrix> jacobian_;  // of (dF/ds + T, dF/d(grad s)) by (s, grad s)
  Series residual_;
  double steepest_slope_ = 0;
};

}  // namespace cttk::horizons
