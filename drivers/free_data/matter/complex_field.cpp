// A complex field is two real ones. What is its own is the Noether charge,
//   Q = integral of psi^6 sqrt(gbar) (phi_re Pi_im - phi_im Pi_re),
// which is positive for a field that turns as exp(+i omega t).
#include "core/field/reductions.hpp"
#include "drivers/free_data/matter/kinds.hpp"
#include "kernels/physics/matter.hpp"
#include "kernels/vector/pointwise.hpp"

namespace cttk {

double noether_charge(const Discretisation& grid, const Background& background, const MeshField<double>& u,
                      const ScalarField& real, const ScalarField& imaginary) {
  const MeshField<double> density = grid.ghosted_field("charge_density");
  for (int l = 0; l < grid.levels(); ++l) {
    const Extent extent = grid.cells(l).extent;
    add_product(extent, density[l].cells(), 1, real.value[l].cells(), imaginary.momentum[l].cells());
    add_product(extent, density[l].cells(), -1, imaginary.value[l].cells(), real.momentum[l].cells());
    scale_by_volume(extent, {u[l].cells(), background.psi[l].cells()}, false, density[l].cells());
    scale_by_metric(extent, background.metric(l), density[l].cells());
  }
  const Parity parity = real.parity * imaginary.parity;
  grid.fill_ghosts(density, {parity});
  return grid.mesh().domain().copies(parity) * integral(grid.mesh(), density);
}

}  // namespace cttk
