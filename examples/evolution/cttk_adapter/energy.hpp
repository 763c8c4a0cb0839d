// Whether a host's fluid has the energy with which the constraints were solved.
#pragma once

#include <cmath>

#include "block.hpp"

namespace cttk_adapter {

struct EnergyBudget {
  std::array<double, 2> sums{};  // of the difference and of the solution's energy; add them over the ranks

  // The host's atmosphere, where the solution has a vacuum, does not count.
  void add(double solved, double hosts, double volume) {
    if (solved <= 0) return;
    sums[0] += std::abs(hosts - solved) * volume;
    sums[1] += solved * volume;
  }

  void require_agreement() const {
    if (sums[0] <= 5e-3 * sums[1]) return;
    refuse("the fluid's energy differs from the solution's by " + std::to_string(100 * sums[0] / sums[1]) +
           "%: the equations of state differ, or the solution has other matter than fluid stars");
  }
};

}  // namespace cttk_adapter
