#pragma once

#include <vector>

#include "kernels/base/vec3.hpp"

namespace cttk {

// The L2 norm of each constraint over that of its terms, on the cells that no finer level covers.
struct ConstraintErrors {
  double hamiltonian = 0;
  double momentum = 0;
};

struct LevelReport {
  long cells = 0;
  double spacing = 0;
  ConstraintErrors errors;
};

struct Constraints {
  ConstraintErrors total;
  std::vector<LevelReport> levels;

  // Of psi^6 M_i, whose mean is the net momentum that a periodic box cannot hold.
  Real3 mean_momentum_density{};
  double rms_momentum_density = 0;
};

}  // namespace cttk
