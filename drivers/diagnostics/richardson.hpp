#pragma once

#include <array>
#include <optional>

namespace cttk {

// Three resolutions, in cells across the box or any multiple of that, coarsest first.
using Resolutions = std::array<double, 3>;

// The p for which errors that go as h^p make the first difference `ratio` times the second, if there is one.
std::optional<double> order_from_differences(const Resolutions& n, double ratio);

struct Extrapolation {
  double value = 0;
  double error = 0;
  std::optional<double> order;  // none if the three do not move one way, or differ only by noise
  bool convergent = false;
};

// Richardson's extrapolation at the scheme's order. The error bar is the greater of the whole correction and
// what the observed order would change. Differences up to `noise` count as converged.
Extrapolation extrapolate(const Resolutions& n, const std::array<double, 3>& values, int order, double noise);

// Whether an observed order is near enough to the scheme's to trust an extrapolation.
bool in_convergent_regime(std::optional<double> observed, int order);

}  // namespace cttk
