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
void warn_if_unresolved(const Mesh& mesh, const MeshField<double>& field, const std::vector<Input>& inputs,
                        Report& report) {
  Extreme worst{};
  const Input* culprit = nullptr;
  double range = 0;
  for (std::size_t c = 0; c < inputs.size(); ++c) {
    if (inputs[c].profile->constant()) continue;
    const MeshField<double> component = part(field, static_cast<int>(c)), rough = mesh.field("roughness");
    for (int l = 0; l < mesh.levels(); ++l)
      roughness(mesh[l].extent(), component[l].cells(), rough[l].cells());
    const double highest = greatest(mesh, component).value;
    const double own_range = highest - least(mesh, component).value;
    if (!(own_range > 1e-10 * std::abs(highest))) continue;
    range = std::max(range, own_range);
    if (const Extreme own = greatest(mesh, rough); own.value > worst.value) {
      worst = own;
      culprit = &inputs[c];
    }
  }
  if (culprit != nullptr && worst.value > 0.3 * range)
    report.warn(
        fmt::format("{} is under-resolved: near {} it has a feature under about four cells wide; use more "
                    "cells, or refine there",
                    culprit->origin, to_text(worst.position)));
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
      const std::size_t cells = volume(mesh[l].layout().block_size());
      for_each_block_on_host(mesh[l], [&](int block) {
        const std::vector<double> all = values(l, block);
        for (std::size_t c = 0; c * cells < all.size(); ++c)
          host.write(block, &all[c * cells], static_cast<int>(c));
      });
      host.copy_back();
    }
  });
}

void sample(const Discretisation& grid, const Input& input, const Parity& parity,
            const MeshField<double>& field, Report& report) {
  sample(grid, std::vector{input}, std::vector{parity}, field, report);
}

void sample(const Discretisation& grid, const std::vector<Input>& inputs, const std::vector<Parity>& parities,
            const MeshField<double>& field, Report& report) {
  fill_from_host(grid.mesh(), field, [&](int l, int block) {
    const PointGrid points = cell_centres(grid.mesh()[l], block);
    std::vector<double> all;
    for (const Input& input : inputs) {
      std::vector<double> values(points.size());
      input.profile->fill(points, values.data());
      require_finite(values, points, input.origin);
      if (inputs.size() == 1) return values;
      all.insert(all.end(), values.begin(), values.end());
    }
    return all;
  });
  grid.fill_ghosts(field, parities);
  if (!inputs[0].profile->has_own_refinement()) warn_if_unresolved(grid.mesh(), field, inputs, report);
}

}  // namespace cttk
