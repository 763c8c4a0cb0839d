#pragma once

#include <array>

#include "core/field/field.hpp"

namespace cttk {

// Solves (lap - q) e = r on a level of one block by fast diagonalisation: the 7-point Laplacian is a sum of
// one matrix for each axis, whose eigenvectors turn the solve into six matrix products and a division. It
// takes any cell count and stays on the device. Zero modes are dropped. To keep the sum separable, q and the
// coefficient of an asymptotic face are replaced by their means; the finer levels' sweeps make up the
// difference.
class DirectSolver {
 public:
  DirectSolver(const Level& level, const std::vector<Parity>& parities, const Real3& centre);

  // q, if not null, screens component 0. With `drop_constant` that component keeps a zero mean all the same.
  void solve(const Field<float>& r, const Field<float>* q, bool drop_constant, const Field<float>& e);

  // Weights each axis' second difference by the mean of that diagonal component of a tensor.
  void weight_by(const Field<float>& tensor);

 private:
  struct AxisModes {
    DeviceList<double> values;
    DeviceList<double> vectors;
    DeviceList<double> transposed_vectors;
  };

  void transform(const std::array<AxisModes, 3>& modes, bool forward);

  Extent extent_;
  Real3 weights_{1, 1, 1};
  std::vector<std::array<AxisModes, 3>> modes_;  // by component
  std::array<DeviceArray<double>, 2> work_;
};

}  // namespace cttk
