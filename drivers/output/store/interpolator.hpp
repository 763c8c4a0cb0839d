#pragma once

#include "drivers/output/store/locator.hpp"
#include "drivers/output/store/solution_file.hpp"

namespace cttk {

// Stored fields at any points: Lagrange interpolation through order + 2 cells a side, on the finest level
// that holds the point, through periodic and reflective faces too. Blocks are read when first needed.
// Safe to use from many threads. The file must outlive it.
class Interpolator {
 public:
  Interpolator(const SolutionFile& file, const std::vector<std::string>& fields);
  ~Interpolator();

  // values[n * fields + f] is field f at point n. Throws BadInput for a point beyond an open face.
  void evaluate(const Real3* points, std::size_t count, double* values, const Reach& reach = {}) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace cttk
