#include "drivers/diagnostics/horizons/sphere_scan.hpp"

#include <algorithm>

#include "drivers/diagnostics/horizons/expansion.hpp"

namespace cttk::horizons {

SphereScan::SphereScan(const Slice& slice, const Real3& center, double least_radius, double greatest_radius) {
  constexpr double ratio = 1.2;
  if (!(least_radius > 0 && least_radius < greatest_radius)) return;
  const SphereGrid grid(3);
  Expansion expansion(slice, grid);
  for (int n = static_cast<int>(std::log(greatest_radius / least_radius) / std::log(ratio)); n >= 0; --n) {
    const double radius = greatest_radius * std::pow(ratio, -n);
    if (!expansion.move_to(Surface::sphere(center, radius))) continue;
    radii_.push_back(radius);
    means_.push_back(expansion.mean() / 2);
  }
}

std::optional<double> SphereScan::first_release() const {
  for (std::size_t n = 1; n < means_.size(); ++n) {
    if (means_[n - 1] < 0 && means_[n] >= 0)
      return radii_[n] - means_[n] * (radii_[n] - radii_[n - 1]) / (means_[n] - means_[n - 1]);
  }
  return {};
}

std::vector<SphereScan::Dip> SphereScan::dips() const {
  constexpr double nearly_trapped = 0.6;
  std::vector<Dip> found;
  std::size_t bottom = 0;
  for (std::size_t n = 1; n < means_.size(); ++n) {
    if (means_[n] <= means_[n - 1]) bottom = n;
    const bool rising = means_[n - 1] < nearly_trapped && means_[n] > std::max(0.0, means_[n - 1]);
    // In a collapsing universe, or near a neighbour, the mean may fall again before it has recovered.
    const bool at_top = n + 1 == means_.size() || means_[n + 1] <= means_[n];
    if (rising && (means_[n] >= nearly_trapped || at_top))
      found.insert(found.begin(), {radii_[bottom], radii_[n]});
  }
  return found;
}

bool SphereScan::ends_trapped() const {
  return means_.size() > 1 && means_.back() < 0 && means_.back() > means_[means_.size() - 2];
}

}  // namespace cttk::horizons
