#include "drivers/diagnostics/horizons/horizon.hpp"

#include <algorithm>
#include <utility>

#include "drivers/diagnostics/horizons/killing_spin.hpp"

namespace cttk::horizons {
namespace {

double spin_size(const Slice& slice, const Surface& surface, double tolerance) {
  double spin = 0;
  for (const int degree : {4, 7, 10, 14}) {
    const SphereGrid grid(std::max(degree + 8, std::min(degree_of(surface.log_radius), 2 * degree)));
    Surface shown = surface;
    shown.log_radius.resize(mode_count(grid.degree()));
    const double before = std::exchange(spin, killing_spin(patches_of(slice, shown, grid), grid, degree));
    if (std::abs(spin - before) < tolerance) break;
  }
  return spin;
}

}  // namespace

Horizon measure(const Slice& slice, const Surface& surface, double expansion) {
  const SphereGrid grid(std::max(24, degree_of(surface.log_radius) + 8));
  const std::vector<Patch> patches = patches_of(slice, surface, grid);
  Horizon horizon;
  horizon.surface = surface;
  horizon.expansion = expansion;
  horizon.center = surface.centroid(grid);
  Real3 coordinate_spin{};
  for (std::size_t node = 0; node < grid.size(); ++node) {
    const double dA = grid.weight(node) * patches[node].area_element;
    horizon.area += dA;
    coordinate_spin =
        coordinate_spin + dA * cross(patches[node].position - horizon.center, patches[node].traction);
  }
  // Less is round-off, and points anywhere.
  if (length(coordinate_spin) > 1e-12 * horizon.area) {
    // On a rough slice, more harmonics would only fit the roughness.
    const double size =
        spin_size(slice, surface, std::max(1e-6, 0.01 * expansion) * horizon.area / (16 * pi));
    horizon.spin = (size / length(coordinate_spin)) * coordinate_spin;
  }
  return horizon;
}

}  // namespace cttk::horizons
