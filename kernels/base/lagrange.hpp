#pragma once

#include "kernels/base/vec3.hpp"

namespace cttk {

// Weight of `node` in the polynomial through the nodes 0 ... points - 1, evaluated at x.
CTTK_FUNCTION constexpr double lagrange_weight(int points, int node, double x) {
  double numerator = 1;
  double denominator = 1;
  for (int other = 0; other < points; ++other) {
    if (other == node) continue;
    numerator *= x - other;
    denominator *= node - other;
  }
  return numerator / denominator;
}

}  // namespace cttk
