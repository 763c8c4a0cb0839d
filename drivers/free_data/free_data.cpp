#include "drivers/free_data/free_data.hpp"

#include "core/field/assign.hpp"
#include "core/field/reductions.hpp"
#include "core/parallel/errors.hpp"

namespace cttk {
namespace {

MeshField<double> sample_chosen_u(const Discretisation& grid, const Input& psi, Report& report) {
  const std::optional<double> constant = psi.profile->constant();
  MeshField<double> u = constant ? grid.mesh().uniform(*constant - 1) : grid.ghosted_field("chosen_u");
  if (!constant) {
    sample(grid, psi, even_parity, u, report);
    add_constant(u, -1);
  }
  const Extreme lowest = constant ? Extreme{*constant - 1, grid.mesh().centre()} : least(grid.mesh(), u);
  if (!(lowest.value > -1))
    throw BadInput(fmt::format("{}: the conformal factor must be positive, but is {:.6g} at {}", psi.origin,
                               1 + lowest.value, to_text(lowest.position)));
  return u;
}

}  // namespace

FreeData::FreeData(const Discretisation& grid, const RunFile& run, bool with_connection, bool psi_is_final,
                   Report& report)
    : grid(grid),
      run(run),
      background(grid),
      chosen_u(sample_chosen_u(grid, run.solver.conformal_factor, report)),
      matter{{},
             Sources(grid.mesh(), run.matter.newton_constant, run.solver.matter_scaling,
                     psi_is_final && run.punctures.empty() &&
                         run.solver.conformal_factor.profile->constant() == 1.0)},
      with_connection_(with_connection),
      zero_(grid.mesh().uniform(0)) {
  if (run.solver.scaling_psi) scaling_u_ = sample_chosen_u(grid, *run.solver.scaling_psi, report);
  for (const PunctureInput& puncture : run.punctures) holes.push_back(puncture.hole);
  sample_background(grid, run, holes, with_connection, background, report);
  place_matter(report);
}

ConformalFactor FreeData::psi_0(int l) const {
  if (run.solver.scaling_psi) return {scaling_u_[l].cells(), zero_[l].cells()};
  return {chosen_u[l].cells(), background.psi[l].cells()};
}

void FreeData::place_matter(Report& report) {
  sample_matter({grid, background, [this](int l) { return psi_0(l); }, run.solver.matter_scaling, report},
                run.matter, matter);
}

void FreeData::replace_holes() {
  Report heard_before;
  sample_background(grid, run, holes, with_connection_, background, heard_before);
  if (!background.curved() && run.solver.matter_scaling != MatterScaling::about_guess) return;
  const Real3 shift = matter.momentum_shift;
  matter = {{}, Sources(grid.mesh(), run.matter.newton_constant, run.solver.matter_scaling)};
  place_matter(heard_before);
  if (shift != Real3{}) shift_momenta(grid, background, shift, matter);
}

}  // namespace cttk
