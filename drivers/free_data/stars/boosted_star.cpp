#include "drivers/free_data/stars/boosted_star.hpp"

namespace cttk {

Real3 BoostedPoint::radius_gradient() const {
  return radius_ > 0 ? (1 / radius_) * (y_ + (gamma2_ * v_y_) * v_) : Real3{};
}

// shift + v = s v, with s = alpha^2 / D. Then K_ij = a delta_ij + b v_i v_j + c (v_i d_j R + v_j d_i R).
BoostedCurvature BoostedPoint::curvature() const {
  const double v2 = dot(v_, v_), alpha = rest_.value.lapse, inverse_D = 1 / D_;
  const double d_psi4 = 4 * psi() * psi() * psi() * rest_.slope.psi, d_alpha2 = 2 * alpha * rest_.slope.lapse;
  const double d_Q = gamma2_ * (d_psi4 - d_alpha2), s = alpha * alpha * inverse_D;
  const Real3 gradient = radius_gradient();
  const double along = dot(v_, gradient), weight = 0.5 / lapse();
  const double a = weight * s * along * d_psi4, b = weight * s * along * d_Q;
  const double c = weight * (d_alpha2 - s * (d_psi4 + d_Q * v2));
  const double K = 2 * a / psi4_ + (a + b * v2 + 2 * c * along) * inverse_D;
  const SymmetricTensor A = (b - Q_ * K / 3) * outer(v_) + c * symmetrised(v_, gradient);
  return {(psi() * psi()) * plus_delta(A, a - psi4_ * K / 3), K};
}

// phi = f(R) exp(i omega T), with T = gamma (t - v.y), and Pi = (d_t - shift.d) phi / lapse.
FieldState BoostedPoint::field() const {
  const double f = rest_.value.matter;
  if (f == 0) return {};
  const double omega = (star_.antistar ? -1 : 1) * std::sqrt(gamma2_) * star_.isolated->properties.frequency;
  // A phase of pi or pi / 2 must leave one part exactly zero, for it to have a parity.
  const auto snapped = [](double part) { return std::abs(part) < 1e-14 ? 0 : part; };
  const std::complex<double> turn =
      std::complex(snapped(std::cos(star_.phase)), snapped(std::sin(star_.phase))) *
      std::polar(1.0, -omega * v_y_);
  const std::complex<double> rate(-rest_.slope.matter * dot(v_ + shift(), radius_gradient()),
                                  omega * f * (1 + dot(shift(), v_)));
  return {f * turn, rate * turn / lapse()};
}

FluidState BoostedPoint::fluid() const {
  const std::optional<EquationOfState>& fluid = star_.isolated->fluid;
  return fluid ? fluid->at_log_enthalpy(rest_.value.matter) : FluidState{};
}

}  // namespace cttk
