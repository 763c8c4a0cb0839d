#include "drivers/free_data/stars/radial_table.hpp"

#include <algorithm>

namespace cttk {
namespace {

constexpr std::size_t bins = 4096;

std::array<double, 6> hermite_quintic(const RadialKnot& a, const RadialKnot& b, double RadialValues::*part) {
  const double h = b.radius - a.radius;
  const double c0 = a.value.*part, c1 = a.slope.*part, c2 = a.second_derivative.*part / 2;
  // What the parabola from a misses at b.
  const double value = (b.value.*part - c0 - h * (c1 + h * c2)) / (h * h * h);
  const double slope = (b.slope.*part - c1 - 2 * h * c2) / (h * h);
  const double bend = (b.second_derivative.*part / 2 - c2) / h;
  return {c0,
          c1,
          c2,
          10 * value - 4 * slope + bend,
          (-15 * value + 7 * slope - 2 * bend) / h,
          (6 * value - 3 * slope + bend) / (h * h)};
}

void evaluate_quintic(const std::array<double, 6>& c, double x, double& value, double& slope) {
  value = c[5];
  slope = 0;
  for (int n = 4; n >= 0; --n) {
    slope = slope * x + value;
    value = value * x + c[n];
  }
}

}  // namespace

RadialTable::RadialTable(std::vector<RadialKnot> knots, double mass)
    : knots_(std::move(knots)), mass_(mass), bins_per_length_(bins / reach()) {
  for (std::size_t n = 0; n + 1 < knots_.size(); ++n) {
    const RadialKnot &a = knots_[n], &b = knots_[n + 1];
    radii_.push_back(a.radius);
    pieces_.push_back({hermite_quintic(a, b, &RadialValues::psi), hermite_quintic(a, b, &RadialValues::lapse),
                       hermite_quintic(a, b, &RadialValues::matter)});
  }
  for (std::size_t bin = 0; bin <= bins; ++bin) {
    const double start = static_cast<double>(bin) / bins_per_length_;
    first_piece_.push_back(std::upper_bound(radii_.begin(), radii_.end(), start) - radii_.begin() - 1);
  }
  radii_.push_back(reach());
}

RadialState RadialTable::operator()(double radius) const {
  if (!(radius < radii_.back())) {
    const double inverse = 1 / radius, half = 0.5 * mass_ * inverse, inverse_psi = 1 / (1 + half);
    return {{1 + half, (1 - half) * inverse_psi, 0},
            {-half * inverse, 2 * half * inverse * inverse_psi * inverse_psi, 0}};
  }
  std::size_t n = first_piece_[static_cast<std::size_t>(radius * bins_per_length_)];
  while (radii_[n + 1] <= radius) ++n;
  const double x = radius - radii_[n];
  RadialState state;
  evaluate_quintic(pieces_[n].psi, x, state.value.psi, state.slope.psi);
  evaluate_quintic(pieces_[n].lapse, x, state.value.lapse, state.slope.lapse);
  evaluate_quintic(pieces_[n].matter, x, state.value.matter, state.slope.matter);
  return state;
}

}  // namespace cttk
