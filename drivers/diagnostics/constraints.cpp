#include "drivers/diagnostics/constraints.hpp"

#include <cmath>

#include "kernels/physics/constraints.hpp"

namespace cttk {
namespace {

ConstraintErrors relative_errors(const Sums<ConstraintSums::count>& sums) {
  const auto ratio = [](double error, double terms) { return error == 0 ? 0 : std::sqrt(error / terms); };
  return {ratio(sums[ConstraintSums::hamiltonian], sums[ConstraintSums::hamiltonian_terms]),
          ratio(sums[ConstraintSums::momentum], sums[ConstraintSums::momentum_terms])};
}

}  // namespace

Constraints measure_constraints(Slice& slice, const MeshField<double>& local_errors) {
  const Discretisation& grid = slice.grid;
  const Mesh& mesh = grid.mesh();
  const int order = grid.order() + 2;
  const MeshField<double> rest_of_Abar = slice.background.prepare_check(slice.Abar);
  const Background& background = slice.background;
  add_scalar_fields(grid, background, slice.scalars, order, 1, slice.rest);

  Constraints constraints;
  Sums<ConstraintSums::count> total{};
  for (int l = 0; l < mesh.levels(); ++l) {
    const SliceCells cells{background.metric(l),
                           slice.psi(l),
                           background.bend[l].cells(),
                           slice.K[l].cells(),
                           rest_of_Abar[l].cells(),
                           background.Abar[l].cells(),
                           background.divergence[l].cells(),
                           slice.rest.terms(l)};
    Sums<ConstraintSums::count> sums =
        constraint_errors(grid.cells(l), order, cells, local_errors[l].cells());
    mesh.comm().sum(sums.v, ConstraintSums::count);
    constraints.levels.push_back({mesh.open_cells(l), mesh[l].spacing()[0], relative_errors(sums)});
    for (int n = 0; n < ConstraintSums::count; ++n) total[n] += mesh[l].cell_volume() * sums[n];
  }
  constraints.total = relative_errors(total);
  constraints.mean_momentum_density = (1 / mesh.volume()) * Real3{total[0], total[1], total[2]};
  constraints.rms_momentum_density = std::sqrt(total[ConstraintSums::density_squared] / mesh.volume());
  return constraints;
}

}  // namespace cttk
