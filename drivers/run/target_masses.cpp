#include "drivers/run/target_masses.hpp"

#include <cmath>

#include "core/field/point_values.hpp"
#include "drivers/run/files/horizon_masses.hpp"
#include "drivers/run/meshing/mesh_report.hpp"

namespace cttk {
namespace {

// The limits of a Bowen-York hole as its bare mass vanishes (Lovelace and others, arXiv:0805.4192).
constexpr double spin_limit = 0.9282, horizon_spin_limit = 0.9837;
constexpr double horizon_accuracy = 1e-6;  // of the finder
// With fewer cells across its core, the mesh and not the bare mass sets a puncture's mass.
constexpr double least_core_cells = 3;
// Unless nearly all of that mass is known in closed form.
constexpr double least_solved_share = 0.05;

void require_reachable(const PunctureInput& puncture, std::size_t number) {
  const double chi = length(puncture.hole.spin) / squared(puncture.target_mass.value_or(0));
  const double limit = puncture.at_horizon ? horizon_spin_limit : spin_limit;
  if (puncture.kerr || chi < limit) return;
  throw NoSolution(
      fmt::format("no solution: no bare mass gives puncture {} the {} asked for. Its spin is {:.4g} times "
                  "that mass squared, "
                  "and a Bowen-York hole's stays below the limit of {} (about {:.2f}). For faster spins use "
                  "kind = \"kerr\".",
                  number, puncture.at_horizon ? "horizon_mass" : "target_mass", chi, limit, limit));
}

// A mesh that misses the sources finds too little, so perturbation theory has a say too.
double solved_share(const State& state, const PunctureReport& puncture, std::size_t number) {
  const double closed_form = puncture_mass(state.background.holes, static_cast<int>(number), 0);
  const double chi = length(puncture.hole.spin) / squared(puncture.mass);
  const double speed = length(puncture.hole.momentum) / puncture.mass;
  return std::max(std::abs(1 - closed_form / puncture.mass),
                  state.run.punctures[number].kerr ? 0 : 0.4 * chi * chi + speed * speed / 8);
}

void require_resolved(const State& state, const PunctureReport& puncture, std::size_t number) {
  const Mesh& mesh = state.grid.mesh();
  const Domain& finest = mesh[mesh.levels() - 1].domain();
  const double cells = core_cells(finest, puncture);
  if (cells < least_core_cells && solved_share(state, puncture, number) > least_solved_share)
    throw NoSolution(fmt::format(
        "no solution found: the target mass of puncture {} is not met, since the mesh does not "
        "resolve the bare "
        "mass found, {:.4g}. Its core is {:.2g} cells wide. {}",
        number, puncture.hole.bare_mass, cells, refinement_advice(finest, mesh.levels() - 1, cells)));
}

// A mesh that is folded at a mirror holds only the image of a hole beyond it.
Real3 folded_into(const Domain& domain, Real3 x) {
  for (int axis = 0; axis < 3; ++axis)
    if (domain.mirror_side(axis) == 0) x[axis] = std::max(x[axis], 2 * domain.lower[axis] - x[axis]);
  return x;
}

class Targets {
 public:
  Targets(State& state, const std::filesystem::path& scratch) : state_(state), scratch_(scratch) {
    for (std::size_t n = 0; n < state.holes.size(); ++n) {
      if (!input(n).target_mass) continue;
      require_reachable(input(n), n);
      numbers_.push_back(n);
      if (input(n).at_horizon) with_horizons_.push_back(static_cast<int>(n));
    }
  }

  std::size_t count() const { return numbers_.size(); }
  double accuracy() const { return with_horizons_.empty() ? 0 : horizon_accuracy; }

  std::vector<PunctureReport> measure() const {
    std::vector<PunctureReport> reports = puncture_reports(state_);
    if (with_horizons_.empty()) return reports;
    const std::vector<double> masses = horizon_masses(state_, with_horizons_, scratch_);
    for (std::size_t n = 0; n < masses.size(); ++n) reports[with_horizons_[n]].horizon_mass = masses[n];
    return reports;
  }

  // In logarithms, the Jacobian starts near the identity and no bare mass can turn negative.
  std::vector<double> log_bare_masses() const {
    std::vector<double> logs;
    logs.reserve(count());
    for (const std::size_t n : numbers_) logs.push_back(std::log(state_.holes[n].bare_mass));
    return logs;
  }

  std::vector<double> misfits(const std::vector<PunctureReport>& reports) const {
    std::vector<double> logs;
    logs.reserve(count());
    for (const std::size_t n : numbers_)
      logs.push_back(
          std::log(reports[n].horizon_mass.value_or(reports[n].mass) / input(n).target_mass.value_or(0)));
    return logs;
  }

  // A Kerr hole goes at most nine tenths of the way to its limit.
  void move(const std::vector<double>& steps) const {
    constexpr double longest_step = 0.5;
    for (std::size_t t = 0; t < count(); ++t) {
      Puncture& hole = state_.holes[numbers_[t]];
      const double least =
          input(numbers_[t]).kerr ? 0.1 * hole.bare_mass + 0.9 * std::sqrt(length(hole.spin)) : 0;
      hole.bare_mass =
          std::max(least, hole.bare_mass * std::exp(std::clamp(steps[t], -longest_step, longest_step)));
      if (input(numbers_[t]).kerr && length(hole.spin) > 0.9999 * squared(hole.bare_mass))
        throw NoSolution(
            fmt::format("no solution found: to meet its target, Kerr puncture {} would need a spin beyond "
                        "the limit of 1 times "
                        "its bare mass squared. Lower its spin, or move the holes apart.",
                        numbers_[t]));
    }
    state_.replace_holes();
  }

  void require_all_resolved(const std::vector<PunctureReport>& reports) const {
    for (const std::size_t n : numbers_) require_resolved(state_, reports[n], n);
  }

 private:
  const PunctureInput& input(std::size_t n) const { return state_.run.punctures[n]; }

  State& state_;
  const std::filesystem::path& scratch_;
  std::vector<std::size_t> numbers_;
  std::vector<int> with_horizons_;
};

}  // namespace

std::vector<PunctureReport> puncture_reports(const State& state) {
  std::vector<Real3> positions;
  for (const Puncture& hole : state.holes)
    positions.push_back(folded_into(state.grid.mesh().domain(), hole.position));
  const std::vector<double> u = values_at(state.grid.mesh(), state.u, state.grid.order() + 2, positions);
  std::vector<PunctureReport> reports;
  reports.reserve(u.size());
  for (std::size_t n = 0; n < u.size(); ++n)
    reports.push_back({state.holes[n], puncture_mass(state.background.holes, static_cast<int>(n), u[n])});
  return reports;
}

std::vector<PunctureReport> solve_for_target_masses(State& state, Iteration& iteration,
                                                    MomentumBalance& balance,
                                                    const std::filesystem::path& scratch,
                                                    const Report& report) {
  constexpr int most_rounds = 40;
  const Targets targets(state, scratch);
  const std::size_t count = targets.count();
  std::vector<double> identity(count * count);
  for (std::size_t n = 0; n < count; ++n) identity[n * count + n] = 1;
  Broyden broyden(identity);

  const double tolerance = state.run.solver.tolerance;
  const double wanted = std::max(2 * tolerance, targets.accuracy());
  double enough =
      count == 0 ? tolerance : std::max(tolerance, 1e-4);  // early solves need be no better than the masses
  for (int round = 0; round < most_rounds; ++round) {
    balance.solve(enough);
    std::vector<PunctureReport> reports = targets.measure();
    if (count == 0) return reports;
    const std::vector<double> misfits = targets.misfits(reports);
    double worst = 0;
    for (const double misfit : misfits) worst = std::max(worst, std::abs(misfit));
    report.progress(fmt::format("puncture masses are within {:.2e} of their targets", worst));
    const bool met = worst <= wanted && iteration.system().residuals().largest() <= tolerance;
    if (met || round + 1 == most_rounds) targets.require_all_resolved(reports);
    if (met) return reports;
    enough = worst < 100 * wanted ? tolerance : std::clamp(1e-3 * worst, tolerance, enough);
    targets.move(broyden.step(targets.log_bare_masses(), misfits));
    iteration.system().refresh();
  }
  throw NoSolution(
      "no solution found: no bare masses give the target_mass asked for. Bowen-York holes reach a spin of "
      "about 0.93 times their mass squared, and fast spins need a fine mesh (mesh.levels).");
}

}  // namespace cttk
