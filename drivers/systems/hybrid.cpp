// The hybrid method: K cancels the matter, and psi and W are solved for.
//   K = K_B + K_m,   K_m^2 = 24 pi G rho + lambda w^2
//   D^2 psi = R psi / 8 - psi^-7 Abar^2 / 8 + (K^2 - 24 pi G rho) psi^5 / 12
// lambda is 0 unless the box is closed. K_B is that of moving Kerr holes, which need an open one.
#include "core/field/assign.hpp"
#include "drivers/systems/real_curvature.hpp"
#include "drivers/systems/system.hpp"

namespace cttk {
namespace {

class Hybrid final : public System {
 public:
  explicit Hybrid(State& state)
      : System(state, true), Abar2_(mesh_.field("Abar2")), has_given_K_(gives_varying_K(state.run)) {}

 private:
  void prepare() override {
    if (!state_.plan.solves_W) store_abar_squared(Abar2_);
    shape_ = has_given_K_ ? mesh_.field("excess_K2") : expansion_shape();
    if (has_given_K_) {
      state_.expansion = 1;
      add_product(shape_, 1, state_.background.K, state_.background.K);
    }
    may_be_negative_ = state_.matter.sources.has_negative_terms();
  }

  Residuals equations() override {
    Residuals residuals;
    if (state_.plan.solves_W) store_abar_squared(Abar2_);
    if (has_given_K_) update_K();
    residuals.hamiltonian = psi_residual(Abar2_, no_matter_, shape_);
    if (!std::isfinite(residuals.hamiltonian)) return residuals;
    if (!has_given_K_) update_K();
    if (state_.plan.solves_W) residuals.momentum = W_residual();
    return residuals;
  }

  CurvatureTerms terms(int l) const {
    return {state_.psi(l), shape_[l].cells(), zero_[l].cells(), state_.matter.sources.terms(l),
            has_given_K_ ? 0 : state_.expansion};
  }

  void check_K() const {
    require_real_K(state_, [&](int l) { return terms(l); },
                   {"lambda w^2", "the box's curvature has the wrong sign for an expanding slice"});
  }

  void update_K() {
    if (!state_.plan.solves_K) return;
    if (may_be_negative_) check_K();
    store_K([&](int l) { return terms(l); });
    if (has_given_K_) {
      const MeshField<double>& given = state_.background.K;
      assign(shape_, 0, zero_);
      add_product(shape_, 1, given, given);
      add_product(shape_, 2, given, state_.K);
      add_scaled(state_.K, 1, given);
    }
    fill_K();
  }

  void finish() override {
    System::finish();
    if (state_.expansion >= 0) return;
    check_K();
    update_K();
  }

  MeshField<double> Abar2_, shape_;
  const bool has_given_K_;
  bool may_be_negative_ = false;
};

}  // namespace

Plan plan_hybrid(const RunFile& run) {
  Plan plan;
  plan.solves_psi = true;
  plan.solves_W = !run.matter.vacuum() || geometry_sources_W(run);
  plan.frees_expansion = run.domain.closed();
  plan.solves_K = !run.matter.vacuum() || plan.frees_expansion;
  if (!run.matter.vacuum())
    plan.advice = fmt::format(
        " The hybrid equations may have no solution for matter this strong: try a weaker or less compact "
        "cloud{}.",
        run.punctures.empty() ? "" : ", or matter.flatten_at_punctures = true");
  else if (run.geometry.metric)
    plan.advice =
        " There is no solution if the metric is curved so strongly that it closes space: try a weaker one.";
  plan.make_system = make_system<Hybrid>;
  return plan;
}

}  // namespace cttk
