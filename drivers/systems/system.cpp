#include "drivers/systems/system.hpp"

#include <cmath>
#include <limits>

#include "core/field/assign.hpp"
#include "core/field/reductions.hpp"
#include "core/parallel/region.hpp"
#include "kernels/vector/pointwise.hpp"

namespace cttk {
namespace {

double relative(double residual_squared, double terms_squared) {
  if (!std::isfinite(residual_squared + terms_squared)) return std::numeric_limits<double>::infinity();
  return residual_squared > 0 ? std::sqrt(residual_squared / terms_squared) : 0;
}

// Then the multigrid's operator is the equation's own, and it pays to solve well for each Newton step.
bool multigrid_is_exact(const State& state) {
  return state.grid.order() == 2 && state.grid.levels() == 1 && !state.plan.solves_W &&
         !state.background.curved();
}

}  // namespace

System::System(State& state, bool exact_mean)
    : state_(state),
      grid_(state.grid),
      mesh_(grid_.mesh()),
      zero_(mesh_.uniform(0)),
      no_matter_(mesh_, 1),
      exact_mean_(exact_mean && state.plan.frees_expansion),
      filler_(mesh_, grid_.order(), grid_.order() / 2),
      unknown_rules_(
          BoundaryRules::conditions(mesh_.domain(), state.parities, grid_.order(), mesh_.centre())),
      K_rules_(BoundaryRules::extrapolation(mesh_.domain(), {even_parity}, grid_.order())),
      multigrid_(mesh_, state.parities,
                 {state.plan.solves_psi, state.plan.frees_expansion,
                  multigrid_is_exact(state) ? Cycle::full : Cycle::light, state.background.curved()}) {}

// The high-order operators are 1 to 2 times the multigrid's.
double System::damping() const { return multigrid_is_exact(state_) ? 1 : 0.75; }

void System::refresh() {
  if (state_.background.curved())
    multigrid_.set_tensor([&](int l, const Field<float>& a) {
      store_conductivity(mesh_[l].extent(), state_.background.metric(l), a.cells());
    });
  prepare();
}

void System::hold_mean(int component, double wanted) const {
  const MeshField<double> unknown = part(state_.unknowns, component);
  // On one level of a closed box the midpoint rule is as good.
  const bool corrects = unknown[0].ghosts() >= 2 && mesh_.levels() > 1;
  add_constant(unknown,
               wanted - (corrects ? integral(mesh_, unknown) / mesh_.volume() : mean(mesh_, unknown)));
}

double System::evaluate(Restriction restriction) {
  const Region region("cttk::residual");
  filler_.restrict_and_fill(state_.unknowns, unknown_rules_, restriction);
  if (exact_mean_) hold_mean(0, state_.u_mean());
  for (int c = state_.first_W(); c < state_.components() && state_.background.curved(); ++c)
    if (state_.has_zero_mode(c)) hold_mean(c, state_.W_mean[c - state_.first_W()]);
  const Sums<4> offset = offset_;
  const double expansion = state_.expansion;
  residuals_ = equations();
  if (!std::isfinite(residuals_.largest())) {  // the step will be taken back
    offset_ = offset;
    state_.expansion = expansion;
  }
  return residuals_.largest();
}

void System::precondition(const MeshField<float>& correction) {
  const Region region("cttk::multigrid");
  multigrid_.cycle(correction);
  for (int n = 0; n < 2 && multigrid_is_exact(state_); ++n) multigrid_.repeat();
  if (state_.plan.frees_expansion) {
    const MeshField<float> psi = part(correction, 0);
    assign(psi, 1, psi, -mean(mesh_, psi));
  }
}

// A point smoother is poor where the metric is very anisotropic.
bool System::strengthen() {
  multigrid_.set_tensor_sweeps(6);
  return state_.background.curved();
}

void System::finish() {
  for (int c = state_.first_W(); c < state_.components() && !state_.background.curved(); ++c)
    if (state_.has_zero_mode(c))
      add_constant(part(state_.unknowns, c), -mean(mesh_, part(state_.unknowns, c)));
}

void System::store_abar_squared(const MeshField<double>& Abar2) const {
  for (const Batch& batch : mesh_.batches()) {
    const int l = batch.first();
    abar_squared(grid_.cells(batch), state_.potential(l), state_.background.Abar[l].cells(),
                 Abar2[l].cells());
  }
}

MeshField<double> System::expansion_shape() const {
  if (state_.holes.empty() || !mesh_.domain().closed()) return mesh_.uniform(1);
  MeshField<double> shape = mesh_.field("expansion_shape");
  for (int l = 0; l < grid_.levels(); ++l)
    store_expansion_shape(grid_.cells(l), state_.background.device_holes(), state_.tilt, shape[l].cells());
  return shape;
}

void System::store_K(const std::function<CurvatureTerms(int level)>& terms) const {
  for (const Batch& batch : mesh_.batches())
    mean_curvature(batch.extent(), terms(batch.first()), state_.run.solver.sign_of_K,
                   state_.K[batch.first()].cells());
}

double System::psi_residual(const MeshField<double>& Abar2, const Sources& matter,
                            const MeshField<double>& shape) {
  const Mesh& mesh = mesh_;
  const Background& background = state_.background;
  const auto evaluate_sums = [&] {
    return volume_sums<PsiSums::count>(mesh, [&](const Batch& batch) {
      const int l = batch.first();
      const PsiEquation equation{
          background.metric(l), state_.psi(l),    background.bend[l].cells(), Abar2[l].cells(),
          matter.terms(l),      shape[l].cells(), state_.expansion,           state_.plan.frees_expansion};
      return cttk::psi_residual(grid_.cells(batch), grid_.order(), equation, multigrid_.r()[l].cells(),
                                multigrid_.q()[l].cells());
    });
  };
  Sums<PsiSums::count> sums = evaluate_sums();
  if (!std::isfinite(sums[PsiSums::terms_squared])) return std::numeric_limits<double>::infinity();
  if (state_.plan.frees_expansion) {
    // The lambda for which the residual, whose term in it is lambda psi^5 shape / 12, has zero mean.
    state_.expansion -= 12 * sums[PsiSums::residual] / sums[PsiSums::psi5];
    sums = evaluate_sums();
  }
  // Without a source, the size of the terms is that of a small bend of psi over the box. In an open box,
  // where no large terms cancel, a weak source counts as much as a strong one.
  if (least_psi_terms_ == 0) {
    least_psi_terms_ = 1 / std::cbrt(mesh.volume());
    if (!mesh.domain().closed()) least_psi_terms_ = std::min(least_psi_terms_, sums[PsiSums::terms_squared]);
  }
  return relative(sums[PsiSums::residual_squared],
                  sums[PsiSums::terms_squared] + squared(least_relative_term) * least_psi_terms_);
}

double System::W_residual() {
  const Mesh& mesh = mesh_;
  const int first = state_.first_W();
  Sums<MomentumSums::count> sums = volume_sums<MomentumSums::count>(mesh, [&](const Batch& batch) {
    const int l = batch.first();
    return momentum_residual(grid_.cells(batch), state_.potential(l), state_.momentum_source(l), offset_,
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
