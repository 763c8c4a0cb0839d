// The V-cycle's kernels, on the three components of W where the solver has them so.
#include "core/halo/copy_plan.hpp"
#include "kernels/multigrid/smoother.hpp"
#include "kernels/multigrid/transfers.hpp"
#include "perf/program/kernel_run.hpp"
#include "perf/program/poisson_residual.hpp"

namespace cttk::perf {
namespace {

Level coarser(const Level& level) { return {level.layout().coarsened(every_axis), level.comm()}; }

void time_smooth(const KernelRun& run) {
  const Field<float> e = filled<float>(run.level(), 3, 1, 1);
  const Field<float> r = filled<float>(run.level(), 3, 0, 0.01);
  // Reads e and r, writes e.
  run.time({3 * 12, 3 * 12}, [&] { smooth(e.extent(), {run.level().spacing()}, e.cells(), r.cells()); });
}

void time_smooth_screened(const KernelRun& run) {
  const Field<float> e = filled<float>(run.level(), 1, 1, 1);
  const Field<float> r = filled<float>(run.level(), 1, 0, 0.01);
  const Field<float> q = filled<float>(run.level(), 1, 0, 0.01);
  run.time({16, 14}, [&] { smooth(e.extent(), {run.level().spacing()}, e.cells(), r.cells(), q.cells()); });
}

// This and the defect are the full cycle's.
void time_smooth_one_colour(const KernelRun& run) {
  const Field<float> e = filled<float>(run.level(), 3, 1, 1);
  const Field<float> r = filled<float>(run.level(), 3, 0, 0.01);
  // Reads e and half of r, writes half of e.
  run.time({3 * 8, 3 * 6},
           [&] { smooth(e.extent(), {run.level().spacing()}, e.cells(), r.cells(), {Colours::red}); });
}

void time_defect(const KernelRun& run) {
  const Field<float> e = filled<float>(run.level(), 1, 1, 1);
  const Field<float> r = filled<float>(run.level(), 1, 0, 1);
  const Field<float> defect = filled<float>(run.level(), 1, 0, 1);
  const Field<float> q = Field<float>::uniform(run.level(), 0);
  run.time({12, 11}, [&] {
    defect_of(e.extent(), {run.level().spacing()}, e.cells(), r.cells(), q.cells(), defect.cells());
  });
}

void time_prolong_and_smooth(const KernelRun& run) {
  const Field<float> e = filled<float>(run.level(), 3, 1, 1);
  const Field<float> r = filled<float>(run.level(), 3, 0, 0.01);
  const Field<float> coarse = filled<float>(coarser(run.level()), 3, 1, 1);
  const Sweep sweep{Colours::both, Prolongation{coarse.cells(), every_axis, false}};
  run.time({3 * 8.5, 3 * 21},
           [&] { smooth(e.extent(), {run.level().spacing()}, e.cells(), r.cells(), sweep); });
}

void time_restrict(const KernelRun& run) {
  const Field<float> fine = filled<float>(run.level(), 3, 0, 1);
  const Field<float> coarse = filled<float>(coarser(run.level()), 3, 0, 1);
  run.time({3 * 4.5, 3 * 1},
           [&] { restrict_mean(coarse.extent(), every_axis, 4, fine.cells(), coarse.cells()); });
}

// Only a curved metric's cycle does this apart from a sweep.
void time_prolong(const KernelRun& run) {
  const Field<float> fine = filled<float>(run.level(), 3, 1, 1);
  const Field<float> coarse = filled<float>(coarser(run.level()), 3, 1, 1);
  run.time({3 * 4.5, 3 * 9}, [&] {
    prolong(fine.extent(), {coarse.cells(), every_axis, false}, fine.cells());
  });
}

void time_poisson_residual(const KernelRun& run, int order, double flops) {
  const Field<double> u = filled<double>(run.level(), 1, order / 2, 1);
  const Field<double> f = filled<double>(run.level(), 1, 0, 1);
  const Field<float> r = filled<float>(run.level(), 1, 0, 1);
  run.time({8 + 8 + 4, flops}, [&] {
    poisson_residual(u.extent(), run.level().geometry(), order, run.mesh().weight(0), u.cells(), f.cells(),
                     r.cells());
  });
}

// Each ghost is read once and written once, also if it passes through a message.
template <class T>
void time_halo(const KernelRun& run, int ghosts, Neighbours neighbours) {
  const Field<T> field = filled<T>(run.level(), 3, ghosts, 1);
  CopyPlan plan = CopyPlan::halo(run.level(), ghosts, neighbours);
  const Int3& size = run.level().layout().block_size();
  const long faces = 2L * ghosts * (size[0] * size[1] + size[1] * size[2] + size[2] * size[0]);
  const long shell = volume(field.extent().grown(ghosts).size) - volume(size);
  const double ghosts_per_cell = static_cast<double>(neighbours == Neighbours::faces ? faces : shell) /
                                 static_cast<double>(volume(size));
  run.time({3 * 2 * sizeof(T) * ghosts_per_cell, 0}, [&] { plan.run(field, field); });
}

}  // namespace

void add_multigrid_kernels(const Suite& suite) {
  add_kernel(suite, "smooth", time_smooth);
  add_kernel(suite, "smooth_screened", time_smooth_screened);
  add_covering_kernel(suite, "smooth_one_colour", time_smooth_one_colour);
  add_covering_kernel(suite, "defect", time_defect);
  add_kernel(suite, "prolong_and_smooth", time_prolong_and_smooth);
  add_kernel(suite, "restrict", time_restrict);
  add_kernel(suite, "prolong", time_prolong);
  add_kernel(suite, "poisson_residual_2", [](const KernelRun& run) { time_poisson_residual(run, 2, 17); });
  add_kernel(suite, "poisson_residual_4", [](const KernelRun& run) { time_poisson_residual(run, 4, 32); });
  add_kernel(suite, "halo_smoother",
             [](const KernelRun& run) { time_halo<float>(run, 1, Neighbours::faces); });
  add_kernel(suite, "halo_residual",
             [](const KernelRun& run) { time_halo<double>(run, 2, Neighbours::all); });
}

}  // namespace cttk::perf
