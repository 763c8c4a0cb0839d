// The constraints' kernels at order 4, with the terms stored that a solve stores. The others are uniform
// fields, which cost flops but no bytes.
#include "kernels/physics/hamiltonian.hpp"
#include "kernels/physics/momentum.hpp"
#include "perf/program/kernel_run.hpp"

namespace cttk::perf {
namespace {

constexpr int physics_order = 4;
constexpr int physics_ghosts = physics_order / 2;

struct Vacuum {
  explicit Vacuum(const KernelRun& run)
      : storage(Field<double>::uniform(run.level(), 0)),
        zero(storage.cells()),
        level{run.level().extent(), run.level().geometry(), run.mesh().weight(0), {}},
        metric{zero, zero},
        psi{zero, zero},
        matter{zero, zero, zero, zero, zero, zero, 1, false} {}

  Field<double> storage;
  Cells<double> zero;
  LevelCells level;
  CurvedMetric metric;
  ConformalFactor psi;
  MatterTerms matter;
};

// The hybrid method with punctures.
void time_psi_residual(const KernelRun& run) {
  const Vacuum vacuum(run);
  const Field<double> u = filled<double>(run.level(), 1, physics_ghosts, 0.1);
  const Field<double> punctures = filled<double>(run.level(), 1, 0, 0.1);
  const Field<double> Abar2 = filled<double>(run.level(), 1, 0, 0.1);
  const Field<float> r = filled<float>(run.level(), 1, 0, 1);
  const Field<float> q = filled<float>(run.level(), 1, 0, 1);
  const PsiEquation equation{vacuum.metric,
                             {u.cells(), punctures.cells()},
                             vacuum.zero,
                             Abar2.cells(),
                             vacuum.matter,
                             vacuum.zero,
                             0};
  run.time({3 * 8 + 2 * 4, 50},
           [&] { psi_residual(vacuum.level, physics_order, equation, r.cells(), q.cells()); });
}

// This and the rest: a scalar field, in the cttk method.
void time_abar_squared(const KernelRun& run) {
  const Vacuum vacuum(run);
  const Field<double> W = filled<double>(run.level(), 3, physics_ghosts, 0.1);
  const Field<double> Abar2 = filled<double>(run.level(), 1, physics_ghosts, 0.1);
  run.time({3 * 8 + 8, 65}, [&] {
    abar_squared(vacuum.level, {Ansatz::direct, physics_order, W.cells(), vacuum.metric}, vacuum.zero,
                 Abar2.cells());
  });
}

// Where psi is a constant, one kernel finds both Abar^2 and K.
void time_mean_curvature(const KernelRun& run, bool of_W) {
  const Vacuum vacuum(run);
  const Field<double> K = filled<double>(run.level(), 1, physics_ghosts, 0.1);
  const Field<double> rho_0 = filled<double>(run.level(), 1, 0, 0.1);
  const Field<double> rho_4 = filled<double>(run.level(), 1, 0, 0.1);
  CurvatureTerms terms{vacuum.psi, vacuum.zero, K.cells(), vacuum.matter};
  terms.matter.rho_0 = rho_0.cells();
  terms.matter.rho_4 = rho_4.cells();
  if (!of_W) return run.time({3 * 8 + 8, 20}, [&] { mean_curvature(K.extent(), terms, 1, K.cells()); });
  const Field<double> W = filled<double>(run.level(), 3, physics_ghosts, 0.1);
  run.time({5 * 8 + 8, 80}, [&] {
    mean_curvature_of_W(vacuum.level, {Ansatz::direct, physics_order, W.cells(), vacuum.metric}, terms, 1, 1,
                        K.cells());
  });
}

void time_momentum_residual(const KernelRun& run) {
  const Vacuum vacuum(run);
  const Field<double> W = filled<double>(run.level(), 3, physics_ghosts, 0.1);
  const Field<double> K = filled<double>(run.level(), 1, physics_ghosts, 0.1);
  const Field<double> S = filled<double>(run.level(), 3, 0, 0.1);
  const Field<float> r = filled<float>(run.level(), 3, 0, 1);
  MomentumSource source{vacuum.psi, K.cells(), vacuum.matter, vacuum.zero};
  source.matter.S = S.cells();
  run.time({7 * 8 + 3 * 4, 195}, [&] {
    momentum_residual(vacuum.level, {Ansatz::direct, physics_order, W.cells(), vacuum.metric}, source, {},
                      r.cells());
  });
}

}  // namespace

void add_physics_kernels(const Suite& suite) {
  add_kernel(suite, "psi_residual", time_psi_residual);
  add_kernel(suite, "abar_squared", time_abar_squared);
  add_kernel(suite, "mean_curvature", [](const KernelRun& run) { time_mean_curvature(run, false); });
  add_kernel(suite, "mean_curvature_of_W", [](const KernelRun& run) { time_mean_curvature(run, true); });
  add_kernel(suite, "momentum_residual", time_momentum_residual);
}

}  // namespace cttk::perf
