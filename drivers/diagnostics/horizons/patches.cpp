#include "drivers/diagnostics/horizons/patches.hpp"

#include <stdexcept>

namespace cttk::horizons {

std::vector<Patch> patches_of(const Slice& slice, const Surface& surface, const SphereGrid& grid) {
  const NodeValues s = grid.evaluate(surface.log_radius);
  std::vector<Real3> points(grid.size());
  for (std::size_t node = 0; node < grid.size(); ++node)
    points[node] = surface.origin + std::exp(s.value[node]) * grid.frame(node)[0];
  const std::vector<AdmPoint> values = slice(points);
  if (values.empty()) throw std::runtime_error("a horizon grazes the edge of the box");

  std::vector<Patch> patches;
  for (std::size_t node = 0; node < grid.size(); ++node) {
    const auto& [g, K] = values[node];
    const Matrix& frame = grid.frame(node);
    const double r = std::exp(s.value[node]);
    const Real3 e1 = r * (frame[1] + s.theta[node] * frame[0]);
    const Real3 e2 = r * (frame[2] + s.phi[node] * frame[0]);
    const Matrix C = cofactors(g);
    const Real3 raised = times(C, cross(e1, e2));
    const double area_element = std::sqrt(dot(raised, cross(e1, e2)));
    const Real3 normal = (1 / (area_element * std::sqrt(det(g)))) * raised;
    const Real3 traction = times(sum_of(K, -contract(C, K) / (3 * det(g)), g), normal);
    patches.push_back({points[node],
                       dot(e1, times(g, e1)),
                       dot(e1, times(g, e2)),
                       dot(e2, times(g, e2)),
                       area_element,
                       {dot(traction, e1), dot(traction, e2)},
                       traction});
  }
  return patches;
}

}  // namespace cttk::horizons
