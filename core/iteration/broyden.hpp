#pragma once

#include <vector>

#include "core/iteration/dense.hpp"

namespace cttk {

// Broyden's method for a few numbers whose misfit costs a whole solve to evaluate.
class Broyden {
 public:
  // A first guess of d misfit / d x, column by column.
  explicit Broyden(std::vector<double> jacobian) : jacobian_(std::move(jacobian)) {}

  // The change of x that should cancel the misfit.
  std::vector<double> step(const std::vector<double>& x, const std::vector<double>& misfit);

 private:
  std::vector<double> jacobian_;
  std::vector<double> last_x_;
  std::vector<double> last_misfit_;
};

}  // namespace cttk
