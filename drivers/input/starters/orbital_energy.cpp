// The terms are those that Ramos-Buades and others use (arXiv:1810.00036), for a radial momentum of zero.
#include <cmath>

#include "drivers/input/starters/circular_orbit.hpp"

namespace cttk::orbit {
namespace {

constexpr double pi = 3.141592653589793;
constexpr double euler_gamma = 0.5772156649015329;

// To 3PN, over the reduced mass. u is 1 / r, and k the square of the momentum over the reduced mass.
double point_masses(double eta, double u, double k) {
  const double eta2 = eta * eta, eta3 = eta2 * eta;
  const double kinetic =
      0.5 + k * ((3 * eta - 1) / 8 +
                 k * ((1 - 5 * eta + 5 * eta2) / 16 + k * (-5 + 35 * eta - 70 * eta2 + 35 * eta3) / 128));
  const double first = -1 + k * (-(3 + eta) / 2 + k * ((5 - 20 * eta - 3 * eta2) / 8 +
                                                       k * (-7 + 42 * eta - 53 * eta2 - 5 * eta3) / 16));
  const double second = 0.5 + k * ((5 + 8 * eta) / 2 + k * (-27 + 136 * eta + 109 * eta2) / 16);
  const double third = -(1 + 3 * eta) / 4 + k * (-25 + (pi * pi / 8 - 335.0 / 6) * eta - 23 * eta2) / 8;
  const double fourth = 0.125 + (109.0 / 12 - 21 * pi * pi / 32) * eta;
  return k * kinetic + u * (first + u * (second + u * (third + u * fourth)));
}

// To 3.5PN. Q is the other's mass over this hole's, and w the other's speed.
double spin_orbit(const Body& own, const Body& other, double u, double p) {
  const double X = own.mass, Y = other.mass, Q = Y / X, w2 = p * p / (Y * Y);
  const double leading = 2 + 1.5 * Q;
  const double next = -u * (6 * X + Y * (13 + 5 * Q)) + w2 * Q * (14 + Q * (6 - 5 * Q)) / 8;
  const double last = w2 * w2 * Q * (-11 + Q * (-1 + Q * (-11 + Q * (-9 + 7 * Q)))) / 16 +
                      u * w2 * Y * (-260 + Q * (-449 + Q * (-96 + 54 * Q))) / 16 +
                      u * u * X * X * (84 + Q * (327 + Q * (316 + 75 * Q))) / 8;
  return X * X * own.chi[2] * p * u * u * (leading + next + last);
}

// To 3PN. The terms with both spins are halved, since they come twice.
double spin_spin(const Body& own, const Body& other, double u, double p) {
  const double X = own.mass, Y = other.mass, eta = X * Y;
  const Real3 &a = own.chi, &b = other.chi, product = a * b;
  const double ax2 = a[0] * a[0], a2 = dot(a, a);
  const double leading = eta * X * (X * (3 * ax2 - a2) + Y * (3 * product[0] - dot(a, b))) / 2;
  const double moving = eta * (2 * a[1] * a[1] - 3 * ax2) / 8 + 0.75 * X * X / Y * (3 * ax2 - a2) +
                        eta * (2.5 * product[0] - product[1] - 8 * product[2]) / 4 - 1.5 * Y * Y * product[2];
  const double resting = 3 * eta * eta * (dot(a, b) - 2 * product[0]) -
                         eta * X * X * ((4.5 * X + 7 * Y) * ax2 - (2.5 * X + 3 * Y) * a2);
  return u * u * u * (leading + p * p * moving + u * resting);
}

double three_spins(const Body& own, const Body& other, double u, double p) {
  const double X = own.mass, Y = other.mass, a2 = dot(own.chi, own.chi);
  const auto& [ax, ay, az] = own.chi.v;
  const auto& [bx, by, bz] = other.chi.v;
  const double along = a2 - 5 * ax * ax, twist = ax * (ax * bz - az * bx);
  const double mixed = along * bz + (Y + 2 * X) * twist + Y * ay * (ay * bz - az * by);
  return p * std::pow(u, 4) * X * X * (1.5 * Y * mixed + X * (X + Y / 4) * az * along);
}

}  // namespace

double energy(const Binary& binary, double r, double p) {
  const double eta = binary.eta(), u = 1 / r;
  return eta * point_masses(eta, u, p * p / (eta * eta)) +
         binary.both([&](const Body& own, const Body& other) {
           return spin_orbit(own, other, u, p) + spin_spin(own, other, u, p) + three_spins(own, other, u, p);
         });
}

// Ossokine and others, arXiv:1502.01747, appendix A; the horizons' share is from arXiv:0709.0093.
double flux(const Binary& binary, double omega) {
  const auto& [one, two] = binary;
  const double eta = binary.eta(), v = std::cbrt(omega), delta = one.mass - two.mass;
  const double S = binary.both([](const Body& own, const Body&) { return own.mass * own.mass * own.chi[2]; });
  const double D = delta * (two.mass * two.chi[2] - one.mass * one.chi[2]);
  const double squares = binary.both([&](const Body& own, const Body& other) {
    const Real3 &a = own.chi, &b = other.chi;
    return (own.mass * own.mass * (287 * a[2] * a[2] - 89 * dot(a, a)) +
            eta * (289 * a[2] * b[2] - 103 * dot(a, b))) /
           96;
  });
  const double horizons = binary.both([](const Body& own, const Body&) {
    return -std::pow(own.mass, 3) * own.chi[2] * (1 + 3 * own.chi[2] * own.chi[2]) / 4;
  });
  const double terms[] = {
      -1247.0 / 336 - 35 * eta / 12,
      4 * pi - 4 * S - 1.25 * D,
      -44711.0 / 9072 + eta * (9271.0 / 504 + 65 * eta / 18) + squares,
      -pi * (8191.0 / 672 + 583 * eta / 24) + S * (272 * eta / 9 - 4.5) + D * (43 * eta / 4 - 13.0 / 16) +
          horizons,
      6643739519.0 / 69854400 + 16 * pi * pi / 3 - 1712 * (euler_gamma + std::log(4 * v)) / 105 +
          eta * (41 * pi * pi / 48 - 134543.0 / 7776 - eta * (94403.0 / 3024 + 775 * eta / 324)) -
          pi * (16 * S + 31 * D / 6),
      S * (476645.0 / 6804 + eta * (6172.0 / 189 - 2810 * eta / 27)) +
          D * (9535.0 / 336 + eta * (1849.0 / 126 - 1501 * eta / 36)) +
          pi * (-16285.0 / 504 + eta * (214745.0 / 1728 + 193385 * eta / 3024)),
      pi * (S * (13879 * eta / 72 - 3485.0 / 96) + D * (130583 * eta / 2016 - 7163.0 / 672))};
  double sum = 1, power = v;
  for (const double term : terms) sum += term * (power *= v);
  return 6.4 * eta * eta * std::pow(v, 10) * sum;
}

}  // namespace cttk::orbit
