// A perfect fluid of rest-frame energy density e, pressure p and velocity v, with W^2 = 1 / (1 - v^2):
//   rho = (e + p) W^2 - p,   S_i = psi^2 (e + p) W^2 v_i
#include <cmath>

#include "core/field/reductions.hpp"
#include "core/parallel/errors.hpp"
#include "drivers/free_data/matter/kinds.hpp"
#include "kernels/physics/matter.hpp"
#include "kernels/vector/pointwise.hpp"

namespace cttk {

void add_fluid(const MatterSetting& setting, const FluidInput& fluid, Sources& sources) {
  const Discretisation& grid = setting.grid;
  const Mesh& mesh = grid.mesh();
  Report& report = setting.report;
  const MeshField<double> state = grid.ghosted_field("fluid", 5);
  sample(grid, fluid.density, even_parity, part(state, 0), report);
  sample(grid, fluid.pressure, even_parity, part(state, 1), report);
  setting.weigh(part(state, 0, 2));

  const MeshField<double> v2 = mesh.field("fluid_speed_squared");
  for (int axis = 0; axis < 3; ++axis) {
    const MeshField<double> v = part(state, 2 + axis);
    sample(grid, fluid.velocity[axis], vector_parity(axis), v, report);
    for (int l = 0; l < mesh.levels(); ++l)
      add_product(mesh[l].extent(), v2[l].cells(), 1, v[l].cells(), v[l].cells());
  }
  const Extreme fastest = greatest(mesh, v2);
  if (fastest.value >= 1)
    throw BadInput(
        fmt::format("{}: the fluid's velocity must stay below the speed of light, 1, but is {:.6g} at {}",
                    fluid.velocity[0].origin, std::sqrt(fastest.value), to_text(fastest.position)));

  for (int l = 0; l < mesh.levels(); ++l)
    add_perfect_fluid(mesh[l].extent(), setting.background.metric(l), state[l].cells(),
                      sources.other_energy()[l].cells(), sources.orthonormal_momentum()[l].cells());
}

}  // namespace cttk
