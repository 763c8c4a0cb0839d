// The conformal transverse-traceless method: K is given, and psi and W are solved for.
//   D^2 psi = R psi / 8 + psi^5 K^2 / 12 - psi^-7 Abar^2 / 8 - 2 pi G psi^5 rho
// In a closed box K may be left open. Then K^2 = lambda w^2, with the lambda for which this has a solution.
#include <cmath>

#include "core/field/assign.hpp"
#include "core/parallel/errors.hpp"
#include "drivers/systems/system.hpp"

namespace cttk {
namespace {

class Ctt final : public System {
 public:
  explicit Ctt(State& state) : System(state, !state.background.plain()), Abar2_(mesh_.field("Abar2")) {}

 private:
  void prepare() override {
    if (!state_.plan.solves_W) store_abar_squared(Abar2_);
    if (gives_varying_K(state_.run)) {
      shape_ = mesh_.field("K2");
      add_product(shape_, 1, state_.K, state_.K);
      state_.expansion = 1;
    } else {
      shape_ = expansion_shape();
      if (state_.run.solver.K) state_.expansion = squared(*state_.run.solver.K);
    }
  }

  Residuals equations() override {
    Residuals residuals;
    if (state_.plan.solves_W) store_abar_squared(Abar2_);
    residuals.hamiltonian = psi_residual(Abar2_, state_.matter.sources, shape_);
    if (state_.plan.solves_K) {
      store_K([&](int l) {
        return CurvatureTerms{state_.psi(l), shape_[l].cells(), zero_[l].cells(), no_matter_.terms(l),
                              state_.expansion};
      });
      fill_K();
    }
    if (state_.plan.solves_W) residuals.momentum = W_residual();
    return residuals;
  }

  void finish() override {
    System::finish();
    if (state_.expansion < 0)
      throw NoSolution(
          fmt::format("K^2 < 0, so no real K exists: the integrability condition gives K^2 = {:.6g}. The "
                      "term at fault is the mean of 24 pi G rho, which is negative",
                      state_.expansion));
    const SolverInput& solver = state_.run.solver;
    if (state_.K[0].is_uniform())
      state_.K = mesh_.uniform(solver.K.value_or(solver.sign_of_K * std::sqrt(state_.expansion)));
  }

  MeshField<double> Abar2_, shape_;
};

std::string ctt_advice(const RunFile& run) {
  if (run.matter.vacuum()) return "";
  if (run.solver.matter_scaling == MatterScaling::kept)
    return " The matter is too heavy: kept as it is given, it has no slice with this K. Lower its density, "
           "or set "
           "solver.rescale_matter = true.";
  return fmt::format(
      " The ctt equations may have no solution for matter this strong: try a weaker or less compact cloud{}.",
      run.punctures.empty() ? "" : ", or matter.flatten_at_punctures = true");
}

}  // namespace

Plan plan_ctt(const RunFile& run) {
  const bool conformal = run.solver.matter_scaling == MatterScaling::conformal;
  Plan plan;
  plan.solves_psi = true;
  plan.solves_W = !run.matter.vacuum() || geometry_sources_W(run);
  plan.frees_expansion = run.domain.closed() && !run.solver.K && !gives_varying_K(run);
  plan.solves_K = plan.frees_expansion && !run.punctures.empty();
  plan.source_is_fixed = conformal && !plan.solves_K && !gives_varying_K(run);
  if (conformal && !run.matter.vacuum())
    plan.warnings.emplace_back(
        "the ctt method rescales the matter, so the slice does not hold the matter that was asked for: a "
        "scalar field's momentum is multiplied by psi^-6, and any other density by psi^-8");
  plan.advice = ctt_advice(run);
  plan.make_system = make_system<Ctt>;
  return plan;
}

}  // namespace cttk
