// The run files of `cttk new`.
#pragma once

#include <optional>

#include "drivers/input/starters/draft.hpp"
#include "kernels/base/vec3.hpp"

namespace cttk {

// In units of the total mass. The first hole is the heavier one.
struct BinaryOptions {
  std::optional<double> mass_ratio;
  std::optional<double> separation;
  std::optional<Real3> chi1;
  std::optional<Real3> chi2;
};

// Both throw BadInput, the first also for an unknown kind or for options that the kind does not take.
Draft starter(const std::string& kind, const BinaryOptions& options);
Draft binary_starter(const BinaryOptions& options);

}  // namespace cttk
