// Real scalar fields:  rho = Pi^2 / 2 + psi^-4 (grad phi)^2 / 2 + V,   S_i = -Pi d_i phi
// A phantom field has the other sign in all of these but V.
#include "drivers/free_data/matter/kinds.hpp"
#include "kernels/physics/matter.hpp"

namespace cttk {

ScalarField sample_scalar_field(const MatterSetting& setting, const ScalarInput& input) {
  const Discretisation& grid = setting.grid;
  ScalarField field{input.name, input.parity, grid.ghosted_field("phi"), grid.ghosted_field("Pi"),
                    input.phantom};
  sample(grid, input.value, input.parity, field.value, setting.report);
  sample(grid, input.momentum, input.parity, field.momentum, setting.report);
  setting.weigh(field.momentum);
  return field;
}

void add_scalar_fields(const Discretisation& grid, const Background& background,
                       const std::vector<ScalarField>& fields, int order, double weight, Sources& sources) {
  for (const ScalarField& field : fields)
    for (int l = 0; l < grid.levels(); ++l)
      add_scalar_field(grid.cells(l), order,
                       {field.value[l].cells(), field.momentum[l].cells(), background.metric(l)},
                       field.phantom ? -weight : weight, sources.kinetic_energy()[l].cells(),
                       sources.gradient_energy()[l].cells(), sources.momentum()[l].cells());
}

void add_slopes(const Discretisation& grid, const Real3& a, const ScalarField& field) {
  for (int l = 0; l < grid.levels(); ++l)
    add_slope(grid.cells(l), grid.order(), a, field.value[l].cells(), field.momentum[l].cells());
  grid.fill_ghosts(field.momentum, {field.parity});
}

void add_potential(const Discretisation& grid, const PotentialInput& potential,
                   const std::vector<ScalarField>& fields, Sources& sources) {
  std::vector<MeshField<double>> values;
  values.reserve(fields.size());
  for (const ScalarField& field : fields) values.push_back(field.value);
  add_formula(grid.mesh(), potential, potential.origin, values, sources.potential_energy());
}

}  // namespace cttk
