#include "drivers/systems/equations.hpp"

#include <cmath>
#include <limits>

#include "core/field/assign.hpp"
#include "core/field/reductions.hpp"
#include "core/parallel/errors.hpp"
#include "core/parallel/region.hpp"
#include "drivers/systems/real_curvature.hpp"
#include "kernels/vector/pointwise.hpp"

namespace cttk {
namespace {

double relative(double residual_squared, double terms_squared) {
  if (!std::isfinite(residual_squared + terms_squared)) return std::numeric_limits<double>::infinity();
  return residual_squared > 0 ? std::sqrt(residual_squared / terms_squared) : 0;
}

}  // namespace

Equations::Equations(State& state)
    : state_(state),
      grid_(state.grid),
      method_(state.run.solver.method),
      K_from_integrability_(method_ == Method::ctt && state.has_zero_mode(0) && !state.run.solver.K),
      filler_(grid_.mesh(), grid_.order(), grid_.order() / 2),
      unknown_rules_(BoundaryRules::conditions(grid_.mesh().domain(), state.parities, grid_.order(),
                                               grid_.mesh().centre())),
      K_rules_(BoundaryRules::extrapolation(grid_.mesh().domain(), {even_parity}, grid_.order())),
      multigrid_(grid_.mesh(), state.parities, {state.solves_psi, K_from_integrability_}),
      zero_(grid_.mesh().uniform(0)),
      Abar2_(method_ == Method::cttk ? state.K : grid_.mesh().field("Abar2")),
      laplacian_term_(zero_) {
  if (method_ == Method::cttk && !state.u[0].is_uniform()) {
    laplacian_term_ = grid_.mesh().field("laplacian_term");
    for (int l = 0; l < grid_.levels(); ++l)
      laplacian_term(grid_.cells(l), grid_.order(), state.psi(l), laplacian_term_[l].cells());
  }
  refresh();
}

void Equations::refresh() {
  if (!state_.solves_W) update_abar_squared();
  K2_needs_checking_ = !state_.K[0].is_uniform() &&
                       (!laplacian_term_[0].is_uniform() ||
                        least(grid_.mesh(), state_.matter.sources.psi_independent_energy()).value < 0);
}

Residuals Equations::evaluate() {
  const Region region("cttk::residual");
  Residuals residuals;
  filler_.restrict_and_fill(state_.unknowns, unknown_rules_);
  if (K2_needs_checking_) {
    // Abar^2 cannot make up for a negative rest: the momentum constraint then ceases to be elliptic.
    require_real_K(state_, laplacian_term_, [&](int l) { return curvature_terms(l, zero_); });
    K2_needs_checking_ = state_.solves_psi;
  }
  if (state_.solves_W) update_abar_squared();
  if (state_.solves_psi) residuals.hamiltonian = psi_residual();
  if (!state_.K[0].is_uniform()) update_K();
  if (state_.solves_W) residuals.momentum = W_residual();
  return residuals;
}

void Equations::precondition(const MeshField<float>& correction) {
  const Region region("cttk::multigrid");
  multigrid_.cycle(correction);
  if (K_from_integrability_) {
    // K has taken over psi's constant mode, so the mean of psi stays that of the first guess.
    const MeshField<float> psi = part(correction, 0);
    assign(psi, 1, psi, -mean(grid_.mesh(), psi));
  }
}

void Equations::update_abar_squared() {
  for (int l = 0; l < grid_.levels(); ++l)
    abar_squared(grid_.cells(l), state_.potential(l), state_.background.Abar[l].cells(), Abar2_[l].cells());
}

CurvatureTerms Equations::curvature_terms(int l, const MeshField<double>& Abar2) const {
  return {state_.psi(l), laplacian_term_[l].cells(), Abar2[l].cells(), state_.matter.sources.terms(l)};
}

void Equations::update_K() {
  for (int l = 0; l < grid_.levels(); ++l)
    mean_curvature(grid_.cells(l).extent, curvature_terms(l, method_ == Method::cttk ? Abar2_ : zero_),
                   state_.run.solver.sign_of_K, state_.K[l].cells());
  filler_.fill(state_.K, K_rules_);
}

double Equations::psi_residual() {
  const Mesh& mesh = grid_.mesh();
  const auto evaluate_sums = [&] {
    return volume_sums<PsiSums::count>(mesh, [&](int l) {
      return cttk::psi_residual(grid_.cells(l), grid_.order(), state_.psi_equation(l, Abar2_),
                                multigrid_.r()[l].cells(), multigrid_.q()[l].cells());
    });
  };
  Sums<PsiSums::count> sums = evaluate_sums();
  if (sums[PsiSums::not_positive] > 0) return std::numeric_limits<double>::infinity();
  if (K_from_integrability_) {
    // The K^2 for which the residual, whose term in K is psi^5 K^2 / 12, has zero mean.
    state_.constant_K2 -= 12 * sums[PsiSums::residual] / sums[PsiSums::psi5];
    sums = evaluate_sums();
  }
  // Without a source, the size of the terms is that of a small bend of psi over the box.
  const double least_terms_squared = squared(least_relative_term) / std::cbrt(mesh.volume());
  return relative(sums[PsiSums::residual_squared], sums[PsiSums::terms_squared] + least_terms_squared);
}

double Equations::W_residual() {
  const Mesh& mesh = grid_.mesh();
  const int first = state_.first_W();
  Sums<MomentumSums::count> sums = volume_sums<MomentumSums::count>(mesh, [&](int l) {
    return momentum_residual(grid_.cells(l), state_.potential(l), state_.momentum_source(l), offset_,
                             multigrid_.r()[l].cells().from_component(first));
  });

  // The kernel took out the last mean, in double precision. The little that is new is taken out here.
  for (int c = 0; first + c < state_.components(); ++c) {
    if (!state_.has_zero_mode(first + c)) continue;
    const double change = sums[c] / mesh.volume();
    offset_[c] += change;
    double& norm = sums[c < 3 ? MomentumSums::residual_squared : MomentumSums::U_residual_squared];
    const double before = norm;
    norm -= change * sums[c];
    if (norm > before * (1 - 1e-8)) continue;
    for (int l = 0; l < mesh.levels(); ++l) {
      const Cells<float> r = multigrid_.r()[l].cells().from_component(first + c);
      assign(mesh[l].extent(), r, 1, r, -change * squared(mesh[l].spacing()[0]));
    }
  }
  momentum_terms_ = std::sqrt(sums[MomentumSums::terms_squared] / mesh.volume());
  return std::max(relative(sums[MomentumSums::residual_squared], sums[MomentumSums::terms_squared]),
                  relative(sums[MomentumSums::U_residual_squared], sums[MomentumSums::U_terms_squared]));
}

}  // namespace cttk
