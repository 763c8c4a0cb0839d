#include "drivers/run/target_masses.hpp"

#include <cmath>

#include "core/field/point_values.hpp"
#include "core/iteration/broyden.hpp"
#include "core/parallel/errors.hpp"

namespace cttk {
namespace {

[[noreturn]] void refuse_targets() {
  throw NoSolution(
      "no solution found: no bare masses give the target_mass asked for. Bowen-York holes reach a spin of "
      "about 0.93 times their mass squared, and fast spins need a fine mesh (mesh.levels).");
}

}  // namespace

std::vector<double> puncture_masses(const State& state) {
  std::vector<Real3> positions;
  for (const Puncture& hole : state.holes) positions.push_back(hole.position);
  std::vector<double> masses = values_at(state.grid.mesh(), state.u, state.grid.order() + 2, positions);
  const std::vector<Puncture>& all = state.background.punctures;
  for (std::size_t n = 0; n < masses.size(); ++n) {
    double psi = 1 + masses[n];
    for (std::size_t other = 0; other < all.size(); ++other) {
      const Real3 gap = all[other].position - all[n].position;
      if (other != n) psi += all[other].bare_mass / (2 * length(gap));
    }
    masses[n] = all[n].bare_mass * psi;
  }
  return masses;
}

// In logarithms, the Jacobian starts near the identity and no bare mass can turn negative.
void solve_for_target_masses(State& state, OuterIteration& iteration, const Report& report) {
  constexpr int most_rounds = 40;
  constexpr double longest_step = 0.5;
  std::vector<std::size_t> targeted;
  for (std::size_t n = 0; n < state.holes.size(); ++n)
    if (state.run.punctures[n].target_mass) targeted.push_back(n);
  // A coarse mesh would hide that no bare mass is small enough.
  for (const std::size_t n : targeted)
    if (length(state.holes[n].spin) >= squared(state.run.punctures[n].target_mass.value_or(0)))
      refuse_targets();
  const std::size_t count = targeted.size();
  std::vector<double> identity(count * count);
  for (std::size_t n = 0; n < count; ++n) identity[n * count + n] = 1;
  Broyden broyden(identity);

  const double tolerance = state.run.solver.tolerance;
  double enough = std::max(tolerance, 1e-4);  // early solves need be no better than the masses
  for (int round = 0; round < most_rounds; ++round) {
    iteration.solve(enough);
    const std::vector<double> masses = puncture_masses(state);
    std::vector<double> log_bare;
    std::vector<double> misfit;
    double worst = 0;
    for (const std::size_t n : targeted) {
      log_bare.push_back(std::log(state.holes[n].bare_mass));
      misfit.push_back(std::log(masses[n] / state.run.punctures[n].target_mass.value_or(0)));
      worst = std::max(worst, std::abs(misfit.back()));
    }
    report.progress(fmt::format("puncture masses are within {:.2e} of their targets", worst));
    if (worst <= 2 * tolerance && enough == tolerance) return;
    enough = std::clamp(1e-3 * worst, tolerance, enough);

    const std::vector<double> step = broyden.step(log_bare, misfit);
    for (std::size_t n = 0; n < count; ++n)
      state.holes[targeted[n]].bare_mass *= std::exp(std::clamp(step[n], -longest_step, longest_step));
    state.place_holes();
    iteration.equations().refresh();
  }
  refuse_targets();
}

}  // namespace cttk
