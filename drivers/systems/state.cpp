#include "drivers/systems/state.hpp"

#include "core/field/assign.hpp"
#include "core/field/reductions.hpp"

namespace cttk {

State::State(const Discretisation& grid, const RunFile& run, const Plan& plan, Report& report)
    : FreeData(grid, run, plan.solves_W, !plan.solves_psi, report),
      plan(plan),
      u(chosen_u),
      W(grid.mesh().uniform(0)),
      K(background.K) {
  const bool solves_psi = plan.solves_psi, solves_W = plan.solves_W;
  const auto add_unknown = [&](const std::string& name, const Parity& parity) {
    names.push_back(name);
    parities.push_back(parity);
  };
  const bool split = run.solver.ansatz != Ansatz::direct;
  if (solves_psi) add_unknown("u", even_parity);
  for (int axis = 0; axis < 3 && solves_W; ++axis)
    add_unknown({split ? 'V' : 'W', "xyz"[axis]}, vector_parity(axis));
  if (solves_W && split) add_unknown("U", even_parity);

  const Mesh& mesh = grid.mesh();
  unknowns = mesh.field("unknowns", components(), grid.order() / 2);
  if (plan.frees_expansion) u_mean_ = integral(mesh, u) / mesh.volume();
  if (solves_psi) {
    assign(part(unknowns, 0), 1, u);
    u = part(unknowns, 0);
  }
  if (solves_W) W = part(unknowns, first_W(), components() - first_W());
  if (plan.solves_K) K = mesh.field("K", 1, grid.order() / 2);
  if (!run.geometry.metric && !run.geometry.curvature &&
      run.solver.matter_scaling != MatterScaling::about_guess)
    chosen_u = {};  // nothing reads it again
}

void State::take_guess(const std::function<void()>& overwrite) {
  const double mean_u = plan.frees_expansion ? mean(grid.mesh(), u) : 0;
  overwrite();
  if (plan.frees_expansion) add_constant(u, mean_u - mean(grid.mesh(), u));
}

bool State::has_zero_mode(int component) const {
  const Domain& domain = grid.mesh().domain();
  for (int axis = 0; axis < 3; ++axis)
    if (!domain.periodic(axis) && parities[component][axis] < 0) return false;
  return domain.closed();
}

}  // namespace cttk
