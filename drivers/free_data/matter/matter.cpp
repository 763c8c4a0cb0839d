#include "drivers/free_data/matter/matter.hpp"

namespace cttk {

Matter sample_matter(const Discretisation& grid, const MatterInput& input, bool rescaled, Report& report) {
  Matter matter{{}, Sources(grid.mesh(), input.newton_constant, rescaled)};
  for (const ScalarInput& scalar : input.scalars)
    matter.scalars.push_back(sample_scalar_field(grid, scalar, report));
  add_scalar_fields(grid, matter.scalars, grid.order(), 1, matter.sources);
  if (input.potential) add_potential(grid, *input.potential, matter.scalars, matter.sources);
  if (input.fluid) add_fluid(grid, *input.fluid, matter.sources, report);
  if (input.raw) add_raw_sources(grid, *input.raw, matter.sources, report);
  return matter;
}

}  // namespace cttk
