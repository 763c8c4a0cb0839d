// The cttk method: psi is chosen, the Hamiltonian constraint gives K, and only W is solved for.
//   K^2 = 12 psi^-5 (D^2 psi - R psi / 8) + (3/2) psi^-12 Abar^2 + 24 pi G rho
#include "drivers/systems/real_curvature.hpp"
#include "drivers/systems/system.hpp"

namespace cttk {
namespace {

class Cttk final : public System {
 public:
  explicit Cttk(State& state) : System(state, false), bending_(zero_) {}

 private:
  void prepare() override {
    const Background& background = state_.background;
    if (!state_.u[0].is_uniform() || !background.bend[0].is_uniform()) {
      if (bending_[0].is_uniform()) bending_ = mesh_.field("laplacian_term");
      for (int l = 0; l < grid_.levels(); ++l)
        laplacian_term(grid_.cells(l), grid_.order(), background.metric(l), state_.psi(l),
                       background.bend[l].cells(), bending_[l].cells());
    }
    unchecked_ = !bending_[0].is_uniform() || state_.matter.sources.has_negative_terms();
  }

  void update_K() const {
    const std::optional<double> psi = state_.run.solver.conformal_factor.profile->constant();
    if (!psi || !state_.psi(0).is_uniform() ||
        !is_of_W_alone(state_.potential(0), state_.background.Abar[0].cells())) {
      store_abar_squared(state_.K);  // and turned into K there
      return store_K([&](int l) { return terms(l, state_.K); });
    }
    for (const Batch& batch : mesh_.batches()) {
      const int l = batch.first();
      mean_curvature_of_W(grid_.cells(batch), state_.potential(l), terms(l, zero_), *psi,
                          state_.run.solver.sign_of_K, state_.K[l].cells());
    }
  }

  Residuals equations() override {
    if (unchecked_) check_K();
    unchecked_ = false;
    update_K();
    fill_K();
    return {0, W_residual()};
  }

  // W alone cannot make up for a negative rest: the momentum constraint then ceases to be elliptic.
  void check_K() const {
    const bool has_free_part = !state_.background.Abar[0].is_uniform();
    if (has_free_part) store_abar_squared(state_.K);
    require_real_K(
        state_, [&](int l) { return terms(l, has_free_part ? state_.K : zero_); }, cure());
  }

  void finish() override {
    if (!state_.background.Abar[0].is_uniform()) {
      unchecked_ = true;
      equations();
    }
    System::finish();
  }

  CurvatureTerms terms(int l, const MeshField<double>& Abar2) const {
    return {state_.psi(l), bending_[l].cells(), Abar2[l].cells(), state_.matter.sources.terms(l)};
  }

  Blame cure() const {
    if (state_.background.bend[0].is_uniform())
      return {"12 psi^-5 lap psi", "choose a flatter solver.conformal_factor"};
    return {"12 psi^-5 (D^2 psi - R psi / 8)", "use solver.method = \"hybrid\", which solves for psi"};
  }

  MeshField<double> bending_;
  bool unchecked_ = false;
};

}  // namespace

Plan plan_cttk(const RunFile& run) {
  const bool uniform_psi = run.solver.conformal_factor.profile->constant() && run.punctures.empty();
  Plan plan;
  plan.solves_W = plan.solves_K = true;
  plan.source_is_fixed = uniform_psi;
  if (!uniform_psi)
    plan.advice = " K^2 may be too near zero somewhere: try a flatter solver.conformal_factor.";
  plan.make_system = make_system<Cttk>;
  return plan;
}

}  // namespace cttk
