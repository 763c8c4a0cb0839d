#include "drivers/free_data/sampling.hpp"

#include <algorithm>
#include <cmath>
#include <exception>

#include "core/field/host_mirror.hpp"
#include "core/field/reductions.hpp"
#include "core/parallel/errors.hpp"
#include "kernels/vector/pointwise.hpp"

namespace cttk {
namespace {

// Calls work(block) for each of a rank's blocks on the host's threads, then rethrows the first block's error.
void for_each_block_on_host(const Level& level, const std::function<void(int)>& work) {
  std::vector<std::exception_ptr> errors(level.blocks());
  const Kokkos::DefaultHostExecutionSpace host;
  Kokkos::parallel_for("cttk::host_blocks",
                       Kokkos::RangePolicy<Kokkos::DefaultHostExecutionSpace>(0, level.blocks()),
                       [&](int block) {
                         try {
                           work(block);
                         } catch (...) {
                           errors[block] = std::current_exception();
                         }
                       });
  host.fence();
  for (const std::exception_ptr& error : errors)
    if (error) std::rethrow_exception(error);
}

// A Gaussian four cells wide at half height has a fourth difference of 0.3 times its height.
void warn_if_unresolved(const Discretisation& grid, const MeshField<double>& field, const std::string& origin,
                        Report& report) {
  const Mesh& mesh = grid.mesh();
  const MeshField<double> rough = mesh.field("roughness");
  for (int l = 0; l < mesh.levels(); ++l) roughness(mesh[l].extent(), field[l].cells(), rough[l].cells());
  const Extreme worst = greatest(mesh, rough);
  const double highest = greatest(mesh, field).value;
  const double range = highest - least(mesh, field).value;
  if (range > 1e-10 * std::abs(highest) && worst.value > 0.3 * range)
    report.warn(
        fmt::format("{} is under-resolved: near {} it has a feature under about four cells wide; use more "
                    "cells, or refine there",
                    origin, to_text(worst.position)));
}

}  // namespace

PointGrid cell_centres(const Level& level, int block) {
  PointGrid points;
  for (int axis = 0; axis < 3; ++axis)
    for (int n = 0; n < level.layout().block_size()[axis]; ++n)
      points.axes[axis].push_back(level.position(block, {n, n, n})[axis]);
  return points;
}

void require_finite(const std::vector<double>& values, const PointGrid& points, const std::string& origin) {
  const auto bad =
      std::find_if(values.begin(), values.end(), [](double value) { return !std::isfinite(value); });
  if (bad == values.end()) return;
  std::size_t n = bad - values.begin();
  Real3 x{};
  for (int axis = 0; axis < 3; ++axis) {
    x[axis] = points.axes[axis][n % points.axes[axis].size()];
    n /= points.axes[axis].size();
  }
  throw BadInput(fmt::format("{}: the value at {} is {}", origin, to_text(x),
                             std::isnan(*bad) ? "NaN (not a number)" : "infinite, not a finite number"));
}

void fill_from_host(const Mesh& mesh, const MeshField<double>& field,
                    const std::function<std::vector<double>(int level, int block)>& values) {
  mesh.comm().agree([&] {
    for (int l = 0; l < mesh.levels(); ++l) {
      const HostMirror host(field[l]);
      for_each_block_on_host(mesh[l], [&](int block) { host.write(block, values(l, block).data()); });
      host.copy_back();
    }
  });
}

void sample(const Discretisation& grid, const Input& input, const Parity& parity,
            const MeshField<double>& field, Report& report) {
  fill_from_host(grid.mesh(), field, [&](int l, int block) {
    const PointGrid points = cell_centres(grid.mesh()[l], block);
    std::vector<double> values(points.size());
    input.profile->fill(points, values.data());
    require_finite(values, points, input.origin);
    return values;
  });
  grid.fill_ghosts(field, {parity});
  if (!input.profile->constant()) warn_if_unresolved(grid, field, input.origin, report);
}

}  // namespace cttk
