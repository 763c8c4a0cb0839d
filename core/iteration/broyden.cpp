#include "core/iteration/broyden.hpp"

namespace cttk {

std::vector<double> Broyden::step(const std::vector<double>& x, const std::vector<double>& misfit) {
  const std::size_t n = x.size();
  double length_squared = 0;
  for (std::size_t j = 0; j < last_x_.size(); ++j)
    length_squared += (x[j] - last_x_[j]) * (x[j] - last_x_[j]);
  for (std::size_t i = 0; i < n && length_squared > 0; ++i) {
    double surprise = misfit[i] - last_misfit_[i];
    for (std::size_t j = 0; j < n; ++j) surprise -= jacobian_[j * n + i] * (x[j] - last_x_[j]);
    for (std::size_t j = 0; j < n; ++j)
      jacobian_[j * n + i] += surprise * (x[j] - last_x_[j]) / length_squared;
  }
  last_x_ = x;
  last_misfit_ = misfit;

  std::vector<double> change = least_squares(jacobian_, misfit, 1e-10);
  for (double& entry : change) entry = -entry;
  return change;
}

}  // namespace cttk
