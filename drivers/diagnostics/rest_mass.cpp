#include "drivers/diagnostics/rest_mass.hpp"

#include "core/field/reductions.hpp"
#include "drivers/free_data/sampling.hpp"
#include "kernels/physics/matter.hpp"

namespace cttk {

std::optional<double> rest_mass(const State& state) {
  const std::optional<FluidInput>& fluid = state.run.matter.fluid;
  if (!fluid || !fluid->conserved_density.profile) return std::nullopt;
  const Discretisation& grid = state.grid;
  const MeshField<double> density = grid.ghosted_field("rest_mass_density");
  Report unheard;
  sample(grid, fluid->conserved_density, even_parity, density, unheard);
  // Scaled about the guess, rho_0 psi^6 is what it was there.
  const bool scaled = state.run.solver.matter_scaling == MatterScaling::about_guess;
  for (int l = 0; l < grid.levels(); ++l) {
    const Extent extent = grid.cells(l).extent;
    scale_by_volume(extent, scaled ? state.psi_0(l) : state.psi(l), false, density[l].cells());
    scale_by_metric(extent, state.background.metric(l), density[l].cells());
  }
  grid.fill_ghosts(density);
  return state.run.matter.newton_constant * state.run.domain.copies(even_parity) *
         integral(grid.mesh(), density);
}

}  // namespace cttk
