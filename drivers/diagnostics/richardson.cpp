#include "drivers/diagnostics/richardson.hpp"

#include <algorithm>
#include <cmath>

namespace cttk {

std::optional<double> order_from_differences(const Resolutions& n, double ratio) {
  const auto ratio_at = [&](double p) {
    return (std::pow(n[1] / n[0], p) - 1) / (1 - std::pow(n[1] / n[2], p));
  };
  double low = -20;
  double high = 21;  // so that no midpoint is 0, where the ratio is 0 / 0
  if (!(ratio > ratio_at(low) && ratio < ratio_at(high))) return std::nullopt;
  for (int step = 0; step < 40; ++step) {
    const double middle = (low + high) / 2;
    (ratio_at(middle) < ratio ? low : high) = middle;
  }
  return low;
}

bool in_convergent_regime(std::optional<double> observed, int order) {
  return observed && *observed > 0.75 * order && *observed < order + 2.5;
}

Extrapolation extrapolate(const Resolutions& n, const std::array<double, 3>& values, int order,
                          double noise) {
  const double first = values[1] - values[0];
  const double second = values[2] - values[1];
  if (std::max(std::abs(first), std::abs(second)) <= noise) return {values[2], noise, std::nullopt, true};

  const std::optional<double> observed = order_from_differences(n, first / second);
  if (!observed || !in_convergent_regime(observed, order))
    return {values[2], 2 * (std::abs(first) + std::abs(second)), observed, false};
  const auto correction = [&](double p) { return second / (std::pow(n[2] / n[1], p) - 1); };
  const double error =
      std::max({std::abs(correction(order)), std::abs(correction(*observed) - correction(order)), noise});
  return {values[2] + correction(order), error, observed, true};
}

}  // namespace cttk
