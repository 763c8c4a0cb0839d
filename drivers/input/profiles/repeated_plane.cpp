// Equal end planes alone prove nothing: any field that is even about the faces has them on cells.
#include <algorithm>
#include <cmath>

#include "drivers/hdf5/dataset.hpp"
#include "drivers/hdf5/file.hpp"
#include "drivers/input/profiles/array_profile.hpp"
#include "drivers/input/profiles/lattice.hpp"

namespace cttk {
namespace {

constexpr hsize_t fewest_planes = 6;
constexpr hsize_t widest_patch = 256;  // of a plane, about its middle

// The largest size of a weighted sum of planes.
double largest_sum(const hdf5::Dataset& dataset, int index,
                   std::initializer_list<std::pair<double, hsize_t>> terms) {
  hdf5::Slab slab = dataset.whole();
  for (int other = 0; other < 3; ++other) {
    slab.count[other] = other == index ? 1 : std::min(slab.count[other], widest_patch);
    slab.start[other] = (dataset.shape()[other] - slab.count[other]) / 2;
  }
  std::vector<double> sum(slab.count[0] * slab.count[1] * slab.count[2]), values(sum.size());
  for (const auto& [weight, plane] : terms) {
    slab.start[index] = plane;
    dataset.read(slab, values.data());
    for (std::size_t n = 0; n < sum.size(); ++n) sum[n] += weight * values[n];
  }
  double largest = 0;
  for (const double value : sum) largest = std::max(largest, std::abs(value));
  return largest;
}

bool has_repeated_plane(const hdf5::Dataset& dataset, int index) {
  if (dataset.shape()[index] < fewest_planes) return false;
  const hsize_t last = dataset.shape()[index] - 1;
  const auto distance = [&](hsize_t a, hsize_t b) { return largest_sum(dataset, index, {{1, a}, {-1, b}}); };
  const double step = distance(0, 1);
  if (distance(0, last) > 1e-3 * step || !(step > 1e-5 * distance(0, last / 2))) return false;
  if (distance(1, last - 1) > 1e-2 * step) return true;
  // An even field: the fourth differences across the seam, with the last plane and without, and beside it.
  const double with = largest_sum(dataset, index, {{2, 0}, {-3, 1}, {1, 2}});
  const double without = largest_sum(dataset, index, {{6, 0}, {-8, 1}, {2, 2}});
  const double beside = largest_sum(dataset, index, {{1, 0}, {-4, 1}, {6, 2}, {-4, 3}, {1, 4}});
  return with > 1.5 * without && with > beside;
}

}  // namespace

std::string axes_with_repeated_plane(const ArraySpec& spec, const Domain& domain) {
  if (spec.centering == Centering::vertex) return "";
  const hdf5::Handle file = hdf5::open_file(spec.file);
  const hdf5::Dataset dataset = hdf5::Dataset::open(file, spec.dataset);
  std::string axes;
  for (int index = 0; index < 3; ++index) {
    const int axis = spec.axes[index];
    if (wraps_in_box(domain, axis, spec.lower[axis], spec.upper[axis]) && has_repeated_plane(dataset, index))
      axes += std::string(axes.empty() ? "" : ", ") + "xyz"[axis];
  }
  return axes;
}

}  // namespace cttk
