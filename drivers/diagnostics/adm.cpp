#include "drivers/diagnostics/adm.hpp"

#include <cmath>

#include "core/field/assign.hpp"
#include "core/field/reductions.hpp"
#include "kernels/physics/adm_densities.hpp"

namespace cttk {
namespace {

// (d_i d_j h_ij - lap h_ii) / (16 pi) - sqrt(gbar) D^2 u / (2 pi), with D^2 u from the Hamiltonian
// constraint.
MeshField<double> mass_density(const State& state) {
  const Discretisation& grid = state.grid;
  const Background& background = state.background;
  MeshField<double> density = grid.ghosted_field("mass_density");
  const MeshField<double> K2 = grid.mesh().field("K2");
  add_product(K2, 1, state.K, state.K);
  for (int l = 0; l < grid.levels(); ++l) {
    abar_squared(grid.cells(l), state.potential(l), background.Abar[l].cells(), density[l].cells());
    psi_source(grid.cells(l).extent,
               {background.metric(l), state.psi(l), background.bend[l].cells(), density[l].cells(),
                state.matter.sources.terms(l), K2[l].cells(), 1},
               density[l].cells());
  }
  assign(density, -1 / (2 * pi), density);
  if (background.curved()) add_scaled(density, 1 / (16 * pi), part(background.bend, BendTerms::linear_ricci));
  return density;
}

double integral_in_box(const Discretisation& grid, const MeshField<double>& density, const Parity& parity) {
  const int copies = grid.mesh().domain().copies(parity);
  if (copies == 0) return 0;
  grid.fill_ghosts(density, {parity});
  return copies * integral(grid.mesh(), density);
}

double integral_over_space(const Discretisation& grid, const MeshField<double>& density,
                           const Parity& parity) {
  const Domain& domain = grid.mesh().domain();
  double tail = 0;
  for (int face = 0; face < 6; ++face)
    for (int l = 0; l < grid.levels() && is_open(domain.faces[face / 2][face % 2]); ++l)
      tail += tail_beyond_face(grid.cells(l), face / 2, domain.face_position(face / 2, face % 2),
                               density[l].cells());
  return integral_in_box(grid, density, parity) +
         domain.copies(parity) * grid.mesh()[0].cell_volume() * grid.comm().sum(tail);
}

// Wide, so that the flux is taken where the fields are weak, but clear of the open faces.
double mask_radius(const State& state) {
  const Domain& domain = state.grid.mesh().domain();
  double room = HUGE_VAL;
  for (const Puncture& hole : state.holes)
    for (int face = 0; face < 6; ++face)
      if (is_open(domain.faces[face / 2][face % 2]))
        room = std::min(room, std::abs(domain.face_position(face / 2, face % 2) - hole.position[face / 2]));
  return 0.8 * room;
}

void measure_momenta(const State& state, AdmQuantities& adm) {
  const Discretisation& grid = state.grid;
  const Background& background = state.background;
  const MeshField<double> densities = grid.ghosted_field("adm_densities", 6);
  for (int l = 0; l < grid.levels(); ++l) {
    const Field<double> W_Abar("Abar", grid.mesh()[l], 6, 0), src("momentum_source", grid.mesh()[l], 3, 0);
    longitudinal_abar(grid.cells(l), state.potential(l), W_Abar.cells());
    momentum_source(grid.cells(l), grid.order(), state.momentum_source(l), src.cells());
    store_flux_divergences(
        grid.cells(l), grid.order(), background.device_holes(), mask_radius(state),
        {background.metric(l), background.Abar[l].cells(), W_Abar.cells(), src.cells(), state.K[l].cells()},
        densities[l].cells());
  }
  for (int i = 0; i < 3; ++i) {
    adm.momentum[i] = integral_over_space(grid, part(densities, i), vector_parity(i));
    adm.angular_momentum[i] =
        integral_over_space(grid, part(densities, 3 + i), tensor_parity((i + 1) % 3, (i + 2) % 3));
  }
  adm.angular_momentum = adm.angular_momentum + cross(grid.mesh().centre(), adm.momentum);
  add_own_momenta(background.holes.punctures, adm);
}

}  // namespace

AdmQuantities adm_quantities(const State& state) {
  const double closed = closed_form_mass(state.background.holes);
  if (state.background.plain())
    return adm_on_plain_background(state,
                                   closed + integral_in_box(state.grid, mass_density(state), even_parity));
  AdmQuantities adm{closed + integral_over_space(state.grid, mass_density(state), even_parity)};
  if (state.plan.solves_W) measure_momenta(state, adm);
  return adm;
}

}  // namespace cttk
