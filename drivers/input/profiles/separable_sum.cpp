#include "drivers/input/profiles/separable_sum.hpp"

#include <algorithm>

namespace cttk {
namespace {

// One point's weighted sum of the source's slices, each of `length` values.
void sum_slices(const double* source, const AxisWeights& axis, std::size_t point, std::size_t length,
                double* __restrict__ sum) {
  std::fill_n(sum, length, 0.0);
  for (std::size_t entry = point * axis.width; entry < (point + 1) * axis.width; ++entry) {
    const double weight = axis.weight[entry];
    if (weight == 0) continue;
    const double* slice = source + axis.index[entry] * length;
    for (std::size_t n = 0; n < length; ++n) sum[n] += weight * slice[n];
  }
}

}  // namespace

void separable_sum(const double* source, const std::array<AxisWeights, 3>& axes, double* results) {
  const auto& [x, y, z] = axes;
  const std::size_t nx = x.points(), ny = y.points(), nz = z.points();
  std::vector<double> plane(x.sources * y.sources), rows(x.sources * ny), columns(rows.size()), column(ny);
  for (std::size_t k = 0; k < nz; ++k) {
    sum_slices(source, z, k, plane.size(), plane.data());
    for (std::size_t j = 0; j < ny; ++j) sum_slices(plane.data(), y, j, x.sources, &rows[j * x.sources]);
    // Transposed, so that the sum along x has an inner loop of unit stride too.
    for (std::size_t j = 0; j < ny; ++j) {
      for (std::size_t a = 0; a < x.sources; ++a) columns[a * ny + j] = rows[j * x.sources + a];
    }
    for (std::size_t i = 0; i < nx; ++i) {
      sum_slices(columns.data(), x, i, ny, column.data());
      for (std::size_t j = 0; j < ny; ++j) results[(k * ny + j) * nx + i] = column[j];
    }
  }
}

}  // namespace cttk
