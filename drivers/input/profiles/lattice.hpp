// Lagrange interpolation from evenly spaced values, of which only those that are needed get read.
#pragma once

#include "core/mesh/domain.hpp"
#include "drivers/input/profiles/profile.hpp"
#include "drivers/input/profiles/separable_sum.hpp"

namespace cttk {

struct LatticeAxis {
  double first = 0;  // the position of node 0
  double spacing = 0;
  long count = 0;
  bool periodic = false;  // otherwise stencils become one-sided at the ends
};

using Lattice = std::array<LatticeAxis, 3>;

// Whether data from `lower` to `upper` wrap around along this axis. Throws BadInput if they miss part of the
// box.
bool wraps_in_box(const Domain& domain, int axis, double lower, double upper);

// The nodes that some points need, with room for their values.
class LatticeWindow {
 public:
  LatticeWindow(const Lattice& lattice, const PointGrid& points, int stencil);

  // In increasing order.
  const std::vector<long>& nodes(int axis) const { return nodes_[axis]; }

  // By position in nodes(). Each value is NaN until it is set.
  double& value(const std::array<std::size_t, 3>& at) {
    return values_[(at[2] * nodes_[1].size() + at[1]) * nodes_[0].size() + at[0]];
  }

  // A point gets NaN if it needs a value that is.
  void interpolate(double* results) const { separable_sum(values_.data(), weights_, results); }

 private:
  std::array<std::vector<long>, 3> nodes_;
  std::array<AxisWeights, 3> weights_;
  std::vector<double> values_;
};

}  // namespace cttk
