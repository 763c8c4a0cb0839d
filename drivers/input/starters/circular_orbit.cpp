// Ramos-Buades, Husa and Pratten, arXiv:1810.00036, equations A1, A2 and 2.18, with the sign of the 2.5PN
// spin term of p_t as in Healy and others, arXiv:1702.00872. Each hole's terms are written once, with X for
// its mass and a for its chi, and Y and b for the other's.
#include "drivers/input/starters/circular_orbit.hpp"

#include <cmath>
#include <initializer_list>

namespace cttk::orbit {
namespace {

constexpr double pi_squared = 9.869604401089358;

// c_0 X^n + c_1 X^(n-1) Y + ... + c_n Y^n
auto mass_polynomial(const Body& own, const Body& other) {
  return [X = own.mass, Y = other.mass](std::initializer_list<double> coefficients) {
    double sum = 0, power = 1;
    for (const double coefficient : coefficients) {
      sum = sum * X + coefficient * power;
      power *= Y;
    }
    return sum;
  };
}

// At 2PN, in both p_t and the frequency.
double spin_squared(const Binary& binary) {
  const Real3 s = binary.first.mass * binary.first.chi + binary.second.mass * binary.second.chi;
  return 0.75 * (dot(s, s) - 3 * s[0] * s[0]);
}

// At 3.5PN: five times this in p_t, and three times in the frequency.
double spin_cubed(const Body& own, const Body& other) {
  const auto m = mass_polynomial(own, other);
  const double X = own.mass, Y = other.mass;
  const auto& [ax, ay, az] = own.chi.v;
  const auto& [bx, by, bz] = other.chi.v;
  return X * X * X * m({4, 1}) * az * (4 * ax * ax - ay * ay - az * az) / 8 +
         0.75 * X * X * Y *
             (az * (m({2, 1}) * ax * bx + Y * ay * by) +
              bz * (m({2, 3}) * ax * ax - m({1, 2}) * ay * ay - az * az));
}

}  // namespace

double tangential_momentum(const Binary& binary, double r) {
  const double eta = binary.eta(), v = 1 / std::sqrt(r);
  const double spins = binary.both([&](const Body& own, const Body& other) {
    const auto m = mass_polynomial(own, other);
    const double X = own.mass;
    const auto& [ax, ay, az] = own.chi.v;
    const auto& [bx, by, bz] = other.chi.v;
    const double c3 = -0.75 * X * m({4, 3}) * az;
    const double c5 = -X * m({72, 116, 60, 13}) * az / 16;
    const double c6 =
        (X * X * (m({-640, 0, 472}) * ax * ax - m({64, 640, 512}) * ay * ay + m({512, 224, -108}) * az * az) +
         eta * (m({96, 280, 96}) * ax * bx - m({432, 928, 432}) * ay * by + m({240, 532, 240}) * az * bz)) /
        128;
    const double c7 = 5 * spin_cubed(own, other) - X * m({348, 670, 252, -27, 145, 103}) * az / 32;
    return c3 + v * v * (c5 + v * (c6 + v * c7));
  });
  const double c4 = (42 - 43 * eta) / 16 + spin_squared(binary);
  const double c6 = (480 + (163 * pi_squared - 4556) * eta + 104 * eta * eta) / 128;
  return eta * v * (1 + (2 + (c4 + c6 / r) / r + v * spins) / r);
}

double frequency(const Binary& binary, double r) {
  const double eta = binary.eta(), v = 1 / std::sqrt(r);
  const double spins = binary.both([&](const Body& own, const Body& other) {
    const auto m = mass_polynomial(own, other);
    const double X = own.mass;
    const auto& [ax, ay, az] = own.chi.v;
    const auto& [bx, by, bz] = other.chi.v;
    const double c3 = -X * m({4, 3}) * az / 4;
    const double c5 = 3 * X * m({16, 30, 34, 13}) * az / 16;
    const double c6 =
        (X * X * (m({152, 360, 310}) * ax * ax - m({172, 340, 220}) * ay * ay - m({28, 124, 135}) * az * az) +
         eta * (m({240, 374, 240}) * ax * bx - m({216, 380, 216}) * ay * by - m({96, 127, 96}) * az * bz)) /
        32;
    const double c7 = 3 * spin_cubed(own, other) - X * m({168, 387, 377, 363, 385, 135}) * az / 32;
    return c3 + v * v * (c5 + v * (c6 + v * c7));
  });
  const double c4 = (24 + 7 * eta + 6 * eta * eta) / 16 + spin_squared(binary);
  const double c6 = (-480 + (501 * pi_squared - 8096) * eta + eta * eta * (-612 + 120 * eta)) / 384;
  return v / r * (1 + ((eta - 3) / 2 + (c4 + c6 / r) / r + v * spins) / r);
}

// dr/dt = -flux / (dE/dr) = drift - mobility * inward momentum, where the drift comes from tilted spins.
double inward_momentum(const Binary& binary, double r) {
  const auto circular_energy = [&](double at) { return energy(binary, at, tangential_momentum(binary, at)); };
  const double step = 1e-5 * r, eta = binary.eta(), v = 1 / std::sqrt(r);
  const double slope = (circular_energy(r + step) - circular_energy(r - step)) / (2 * step);
  const double drift = binary.both([&](const Body& own, const Body& other) {
    const auto m = mass_polynomial(own, other);
    const auto& [ax, ay, az] = own.chi.v;
    const auto& [bx, by, bz] = other.chi.v;
    return eta * own.mass * std::pow(v, 7) *
           (-ay * (m({6, 1}) * ax + m({6, 13}) * bx) / 4 + 1.5 * v * m({2, 5}) * ax * (az * by - ay * bz));
  });
  const double spins = binary.both([&](const Body& own, const Body& other) {
    const auto m = mass_polynomial(own, other);
    const double X = own.mass;
    const auto& [ax, ay, az] = own.chi.v;
    const auto& [bx, by, bz] = other.chi.v;
    const double c5 = X * m({12, 11, 4}) * az / 4;
    const double c6 = X * X * (m({18, 18, 2}) * ax * ax - 9 * X * (ay * ay + az * az)) / 4 +
                      eta * (m({6, 10, 6}) * ax * bx + m({3, 8, 3}) * (ay * by + az * bz)) / 4;
    const double c7 = -X * m({144, 842, 1486, 1097, 357, 53}) * az / 16;
    return c5 + v * (c6 + v * c7);
  });
  const double c4 = (47 + 41 * eta - eta * eta) / 8;
  const double c6 = -(363 + (430 + 3 * pi_squared) * eta + eta * eta * (159 + 3 * eta)) / 48;
  const double mobility = (1 + (-(7 + eta) / 2 + (c4 + c6 / r + v * spins) / r) / r) / eta;
  return (flux(binary, frequency(binary, r)) / slope - drift) / mobility;
}

}  // namespace cttk::orbit
