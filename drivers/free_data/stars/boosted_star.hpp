// A static star, -alpha^2 dT^2 + psi^4 dX^2, seen at t = 0 from a frame through which it moves at v. With
// Q = gamma^2 (psi^4 - alpha^2) and D = psi^4 + Q v^2:
//   metric  psi^4 delta_ij + Q v_i v_j,    lapse  alpha psi^2 / sqrt(D),    shift  -Q v^i / D
// Everything is carried along at v, so K_ij is the metric's Lie derivative along shift + v, over twice the
// lapse.
#pragma once

#include <complex>

#include "drivers/free_data/stars/placed_star.hpp"

namespace cttk {

struct BoostedCurvature {
  SymmetricTensor Abar{};  // psi^2 times the trace-free part
  double K = 0;
};

struct FieldState {
  std::complex<double> value, momentum;
};

// The star at one point. Tensors have their components in the star's local frame.
class BoostedPoint {
 public:
  BoostedPoint(const PlacedStar& star, const Real3& x)
      : star_(star),
        v_(star.velocity),
        gamma2_(1 / (1 - dot(v_, v_))),
        y_((star.frame.psi * star.frame.psi) * contract(star.frame.triad, x - star.position)),
        v_y_(dot(v_, y_)),
        radius_(std::sqrt(dot(y_, y_) + gamma2_ * v_y_ * v_y_)),
        rest_(star.isolated->table(radius_)),
        psi4_((psi() * psi()) * (psi() * psi())),
        Q_(gamma2_ * (psi4_ - rest_.value.lapse * rest_.value.lapse)),
        D_(psi4_ + Q_ * dot(v_, v_)) {}

  double psi() const { return rest_.value.psi; }
  double stretch() const { return Q_ / psi4_; }  // the conformal metric is delta_ij + stretch v_i v_j
  double lapse() const { return rest_.value.lapse * std::sqrt(psi4_ / D_); }
  Real3 shift() const { return (-Q_ / D_) * v_; }
  BoostedCurvature curvature() const;

  FieldState field() const;
  FluidState fluid() const;
  Real3 fluid_velocity() const { return (rest_.value.lapse / (psi() * psi())) * v_; }  // orthonormal

 private:
  Real3 radius_gradient() const;

  const PlacedStar& star_;
  Real3 v_;
  double gamma2_;
  Real3 y_;
  double v_y_;
  double radius_;  // in the rest frame
  RadialState rest_;
  double psi4_, Q_, D_;
};

}  // namespace cttk
