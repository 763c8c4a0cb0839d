#include "drivers/free_data/matter/matter.hpp"

#include "kernels/physics/matter.hpp"

namespace cttk {

void MatterSetting::weigh(const MeshField<double>& density) const {
  if (scaling != MatterScaling::about_guess) return;
  for (int l = 0; l < grid.levels(); ++l)
    for (int c = 0; c < density[l].components(); ++c)
      scale_by_volume(grid.cells(l).extent, psi_0(l), false, density[l].part(c).cells());
}

void sample_matter(const MatterSetting& setting, const MatterInput& input, Matter& matter) {
  const Discretisation& grid = setting.grid;
  for (const ScalarInput& scalar : input.scalars)
    matter.scalars.push_back(sample_scalar_field(setting, scalar));
  add_scalar_fields(grid, setting.background, matter.scalars, grid.order(), 1, matter.sources);
  if (input.potential) add_potential(grid, *input.potential, matter.scalars, matter.sources);
  if (input.fluid) add_fluid(setting, *input.fluid, matter.sources);
  if (input.raw) add_raw_sources(setting, *input.raw, matter.sources);
}

void shift_momenta(const Discretisation& grid, const Background& background, const Real3& a, Matter& matter) {
  add_scalar_fields(grid, background, matter.scalars, grid.order(), -1, matter.sources);
  for (const ScalarField& field : matter.scalars) add_slopes(grid, a, field);
  add_scalar_fields(grid, background, matter.scalars, grid.order(), 1, matter.sources);
  matter.momentum_shift = matter.momentum_shift + a;
}

}  // namespace cttk
