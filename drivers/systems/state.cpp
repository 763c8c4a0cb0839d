#include "drivers/systems/state.hpp"

#include <cmath>

#include "core/field/assign.hpp"
#include "core/field/reductions.hpp"
#include "core/parallel/errors.hpp"
#include "kernels/vector/pointwise.hpp"

namespace cttk {
namespace {

// To the ghosts too.
void add_constant(const MeshField<double>& field, double constant) {
  for (const Field<double>& level : field)
    assign(level.extent().grown(level.ghosts()), level.cells(), 1, level.cells(), constant);
}

// The user's conformal factor less one, with ghosts.
MeshField<double> chosen_u(const Discretisation& grid, const Input& psi, Report& report) {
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

State::State(const Discretisation& grid, const RunFile& run, Report& report)
    : grid(grid),
      run(run),
      matter(sample_matter(grid, run.matter, run.solver.method == Method::ctt, report)),
      background(grid.mesh()),
      solves_psi(run.solver.method != Method::cttk),
      solves_W(!solves_psi || !run.matter.vacuum()),
      u(chosen_u(grid, run.solver.conformal_factor, report)),
      W(grid.mesh().uniform(0)),
      K(W),
      no_matter_(grid.mesh(), 1, false) {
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
  if (solves_psi) {
    assign(part(unknowns, 0), 1, u);
    u = part(unknowns, 0);
  }
  if (solves_W) W = part(unknowns, first_W(), components() - first_W());
  if (solves_W && run.solver.method != Method::ctt) K = mesh.field("K", 1, grid.order() / 2);
  constant_K2 = squared(run.solver.K.value_or(0));

  for (const PunctureInput& puncture : run.punctures) holes.push_back(puncture.hole);
  place_holes();
}

// In ctt on a torus the first guess sets the mean of psi, which is part of the problem and must not change.
void State::take_guess(const std::function<void()>& overwrite) {
  const bool keeps_mean = solves_psi && has_zero_mode(0) && !run.solver.K;
  const double mean_u = keeps_mean ? mean(grid.mesh(), u) : 0;
  overwrite();
  if (keeps_mean) add_constant(u, mean_u - mean(grid.mesh(), u));
}

void State::finish() {
  const Mesh& mesh = grid.mesh();
  for (int c = first_W(); c < components(); ++c)
    if (has_zero_mode(c)) add_constant(part(unknowns, c), -mean(mesh, part(unknowns, c)));
  if (run.solver.method != Method::ctt) return;
  if (constant_K2 < 0)
    throw NoSolution(
        fmt::format("K^2 < 0, so no real K exists: the integrability condition gives K^2 = {:.6g}. The "
                    "term at fault is the mean of 24 pi G rho, which is negative",
                    constant_K2));
  K = mesh.uniform(run.solver.K.value_or(run.solver.sign_of_K * std::sqrt(constant_K2)));
}

bool State::has_zero_mode(int component) const {
  const Domain& domain = grid.mesh().domain();
  for (int axis = 0; axis < 3; ++axis)
    if (!domain.periodic(axis) && parities[component][axis] < 0) return false;
  return domain.closed();
}

}  // namespace cttk
