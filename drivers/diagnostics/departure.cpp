#include "drivers/diagnostics/departure.hpp"

#include <cmath>

#include "core/field/assign.hpp"
#include "core/field/reductions.hpp"
#include "kernels/physics/matter.hpp"

namespace cttk {

double abar_size(const State& state, bool with_known_part) {
  const Discretisation& grid = state.grid;
  const MeshField<double> Abar2 = grid.mesh().field("Abar2");
  const MeshField<double> known = with_known_part ? state.background.Abar : grid.mesh().uniform(0);
  for (int l = 0; l < grid.levels(); ++l) {
    abar_squared(grid.cells(l), state.potential(l), known[l].cells(), Abar2[l].cells());
    // In the physical metric, where it is finite on a puncture.
    for (int twice = 0; twice < 2; ++twice)
      scale_by_volume(grid.cells(l).extent, state.psi(l), true, Abar2[l].cells());
  }
  return std::sqrt(mean(grid.mesh(), Abar2));
}

Departure measure_departure(const State& state) {
  const Mesh& mesh = state.grid.mesh();
  const MeshField<double> volume_ratio = mesh.field("volume_ratio");
  assign(volume_ratio, 0, volume_ratio, 1);
  for (int l = 0; l < mesh.levels(); ++l) {
    scale_by_volume(mesh[l].extent(), state.psi(l), false, volume_ratio[l].cells());
    scale_by_volume(mesh[l].extent(), {state.chosen_u[l].cells(), state.background.psi[l].cells()}, true,
                    volume_ratio[l].cells());
  }
  const auto change = [](const Extreme& ratio) { return std::abs(std::pow(ratio.value, 2.0 / 3) - 1); };
  const double added = state.plan.solves_W ? abar_size(state, false) : 0;
  return {std::max(change(least(mesh, volume_ratio)), change(greatest(mesh, volume_ratio))),
          added == 0 ? 0 : added / abar_size(state, true)};
}

}  // namespace cttk
