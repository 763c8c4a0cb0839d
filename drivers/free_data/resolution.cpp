#include "drivers/free_data/resolution.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/field/reductions.hpp"
#include "drivers/input/audit/between_cells.hpp"
#include "kernels/vector/pointwise.hpp"

namespace cttk {
namespace {

constexpr int probes_across = 10;

Variation variation_on(const Mesh& mesh, const MeshField<double>& field) {
  std::array<double, 3> most{-HUGE_VAL, -HUGE_VAL, 0};
  for (int l = 0; l < mesh.levels(); ++l) {
    const Variation own = open_variation(mesh[l].extent(), mesh.weight(l), field[l].cells());
    most = {std::max(most[0], -own.least), std::max(most[1], own.greatest), std::max(most[2], own.roughness)};
  }
  mesh.comm().max(most.data(), 3);
  return {-most[0], most[1], most[2]};
}

Real3 roughest_place(const Mesh& mesh, const MeshField<double>& field) {
  const MeshField<double> rough = mesh.field("roughness");
  for (int l = 0; l < mesh.levels(); ++l) roughness(mesh[l].extent(), field[l].cells(), rough[l].cells());
  return greatest(mesh, rough).position;
}

// The audit has looked between the finest level's cells, before there was a mesh. A wave that those resolve
// may still pass for a longer one on a coarser level, and leave no roughness there.
std::optional<std::string> hidden_on_coarse_levels(const Mesh& mesh, const Profile& profile, double range) {
  for (int l = 0; l + 1 < mesh.levels(); ++l) {
    const Layout& layout = mesh[l].layout();
    IndexBox cells = layout.box(0);
    for (int block = 1; block < layout.blocks(); ++block) cells = bounding_box(cells, layout.box(block));
    const PointGrid probes = input::probes_in(layout.domain(), cells.lower, cells.size, probes_across);
    const auto is_open = [&](const Real3& x) { return mesh.locate(x).first == l; };
    if (auto remark = input::hidden_between(layout.domain(), profile, probes, range, is_open)) return remark;
  }
  return std::nullopt;
}

bool was_called_unresolved(const Input& input, const Report& report) {
  return std::any_of(report.warnings().begin(), report.warnings().end(), [&](const std::string& warning) {
    return warning.rfind(input.origin, 0) == 0 && warning.find("under-resolved") != std::string::npos;
  });
}

}  // namespace

// A Gaussian four cells wide at half height has a fourth difference of 0.3 times its height.
void warn_if_unresolved(const Mesh& mesh, const MeshField<double>& field, const std::vector<Input>& inputs,
                        Report& report) {
  double worst = 0, range = 0;
  int culprit = 0;
  for (int c = 0; c < static_cast<int>(inputs.size()); ++c) {
    if (inputs[c].profile->constant()) continue;
    const Variation own = variation_on(mesh, part(field, c));
    if (!(own.greatest - own.least > 1e-10 * std::abs(own.greatest))) continue;
    range = std::max(range, own.greatest - own.least);
    if (own.roughness > worst) {
      worst = own.roughness;
      culprit = c;
    }
  }
  if (worst > 0.3 * range) {
    return report.warn(
        fmt::format("{} is under-resolved: near {} it has a feature under about four cells wide; use more "
                    "cells, or refine there",
                    inputs[culprit].origin, to_text(roughest_place(mesh, part(field, culprit)))));
  }
  for (const Input& input : inputs) {
    const Profile& profile = *input.profile;
    if (range == 0 || profile.constant() || !profile.is_pointwise() || was_called_unresolved(input, report))
      continue;
    if (const auto remark = hidden_on_coarse_levels(mesh, profile, range))
      report.warn(input.origin + " " + *remark);
  }
}

}  // namespace cttk
