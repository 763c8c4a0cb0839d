#include "drivers/input/profiles/lattice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/parallel/errors.hpp"
#include "kernels/base/lagrange.hpp"

namespace cttk {
namespace {

// The indices are those of the lattice's nodes.
AxisWeights lagrange_weights(const LatticeAxis& axis, const std::vector<double>& points, int stencil) {
  const int width = axis.periodic ? stencil : static_cast<int>(std::min<long>(stencil, axis.count));
  AxisWeights weights{0, static_cast<std::size_t>(width), {}, {}};
  for (const double x : points) {
    const double position = (x - axis.first) / axis.spacing;
    const long nearest = std::lround(position);
    // A point on a node takes that value to the last bit, and needs no neighbours.
    const bool on_node = std::abs(position - static_cast<double>(nearest)) < 1e-10 &&
                         (axis.periodic || (nearest >= 0 && nearest < axis.count));
    long first = std::lround(std::floor(position)) + 1 - width / 2;
    if (!axis.periodic) first = std::clamp(first, 0L, axis.count - width);
    for (int n = 0; n < width; ++n) {
      const long node = on_node ? nearest : first + n;
      weights.index.push_back((node % axis.count + axis.count) % axis.count);
      weights.weight.push_back(on_node ? (n == 0 ? 1 : 0)
                                       : lagrange_weight(width, n, position - static_cast<double>(first)));
    }
  }
  return weights;
}

}  // namespace

bool wraps_in_box(const Domain& domain, int axis, double lower, double upper) {
  const double slack = 1e-6 * domain.length(axis);
  if (domain.periodic(axis) && std::abs(upper - lower - domain.length(axis)) <= slack) return true;
  if (lower <= domain.lower[axis] + slack && upper >= domain.upper[axis] - slack) return false;
  throw BadInput(
      fmt::format("the data reach from {} = {:g} to {:g}, which does not cover the box, from {:g} to {:g}",
                  "xyz"[axis], lower, upper, domain.lower[axis], domain.upper[axis]));
}

LatticeWindow::LatticeWindow(const Lattice& lattice, const PointGrid& points, int stencil) {
  for (int axis = 0; axis < 3; ++axis) {
    AxisWeights& weights = weights_[axis] = lagrange_weights(lattice[axis], points.axes[axis], stencil);
    std::vector<long>& nodes = nodes_[axis];
    nodes.assign(weights.index.begin(), weights.index.end());
    std::sort(nodes.begin(), nodes.end());
    nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
    for (std::size_t& index : weights.index) {
      index = std::lower_bound(nodes.begin(), nodes.end(), static_cast<long>(index)) - nodes.begin();
    }
    weights.sources = nodes.size();
  }
  values_.assign(nodes_[0].size() * nodes_[1].size() * nodes_[2].size(),
                 std::numeric_limits<double>::quiet_NaN());
}

}  // namespace cttk
