// The multigrid alone: a whole Poisson solve, and its V-cycles level by level.
#include <optional>

#include "core/field/host_mirror.hpp"
#include "perf/program/poisson.hpp"
#include "perf/program/poisson_problem.hpp"
#include "perf/program/profile.hpp"

namespace cttk::perf {
namespace {

// Calls visit(value, cell of the whole box) on the host.
template <class Visit>
void visit_values(const Level& level, const Field<double>& field, const Visit& visit) {
  const HostMirror host(field);
  for (int block = 0; block < level.blocks(); ++block) {
    const IndexBox box = level.box(block);
    for_each_index({{}, box.size}, [&](const Int3& at) {
      visit(host.cells()(Cell{block, 0, at[2], at[1], at[0]}), box.lower + at);
    });
  }
  host.copy_back();
}

void set_source(const Level& level, const PoissonProblem& problem, const Poisson& poisson) {
  visit_values(level, poisson.f()[0], [&](double& f, const Int3& cell) { f = problem.source(cell); });
}

PoissonResult solve_by_cttk(const Suite& suite, const PoissonProblem& problem, Cycle cycle,
                            int cycles_per_residual) {
  PoissonResult result;
  std::optional<Mesh> mesh;
  std::optional<Poisson> poisson;
  result.setup_seconds = slowest_seconds(suite.comm, [&] {
    mesh.emplace(covering_mesh(suite.settings.cells, suite.comm));
    poisson.emplace(*mesh, 2, cycle);
  });
  set_source((*mesh)[0], problem, *poisson);
  result.solve_seconds = slowest_seconds(suite.comm, [&] {
    const double first = poisson->residual();
    do {
      poisson->cycle(cycles_per_residual);
      result.iterations += cycles_per_residual;
      result.residual = poisson->residual() / first;
    } while (result.iterations < poisson_most_iterations && result.residual > poisson_tolerance);
  });
  ErrorRange errors;
  visit_values((*mesh)[0], poisson->u()[0],
               [&](double u, const Int3& cell) { errors.add(u - problem.solution(cell)); });
  result.error = errors.largest(suite.comm);
  return result;
}

void time_cycles(const Suite& suite, int cells, Cycle cycle, benchmark::State& state) {
  const Mesh mesh = covering_mesh(cells, suite.comm);
  Poisson poisson(mesh, 2, cycle);
  set_source(mesh[0], PoissonProblem(cells), poisson);
  std::vector<double> residuals{poisson.residual()};
  std::vector<std::vector<double>> level_seconds;
  double worst = 0;
  while (state.KeepRunning()) {
    Profile profile(suite.comm);
    state.SetIterationTime(slowest_seconds(suite.comm, [&] { poisson.cycle(); }));
    const std::vector<Tally> levels = multigrid_levels(profile.regions());
    level_seconds.resize(levels.size());
    for (std::size_t l = 0; l < levels.size(); ++l)
      level_seconds[l].push_back(suite.comm.max(levels[l].seconds));
    const double residual = poisson.residual();
    worst = std::max(worst, residual / residuals.back());
    residuals.push_back(residual);
  }
  state.counters["worst_reduction"] = worst;
  state.counters["mean_reduction"] =
      std::pow(residuals.back() / residuals.front(), 1.0 / static_cast<double>(residuals.size() - 1));
  for (std::size_t l = 0; l < level_seconds.size(); ++l)
    state.counters["level_seconds/" + std::to_string(l)] = median(level_seconds[l]);
}

void add_cycle(const Suite& suite, const std::string& name, Cycle cycle) {
  const int largest = suite.settings.cells;
  for (int cells = largest; cells >= std::min(32, largest); cells /= 2)
    add_benchmark(
        "v_cycle/" + name + "/cells_" + std::to_string(cells), 7,
        [&suite, cells, cycle](benchmark::State& state) { time_cycles(suite, cells, cycle, state); });
}

void add_solver(const Suite& suite, const std::string& name, Cycle cycle, int cycles_per_residual) {
  add_poisson_solver(suite, "poisson/cttk/" + name, 3, [=, &suite](const PoissonProblem& problem) {
    return solve_by_cttk(suite, problem, cycle, cycles_per_residual);
  });
}

}  // namespace

void add_poisson_benchmarks(const Suite& suite) {
  add_cycle(suite, "full", Cycle::full);
  add_cycle(suite, "light", Cycle::light);
  add_solver(suite, "light", Cycle::light, 1);
  add_solver(suite, "full", Cycle::full, 1);
  add_solver(suite, "full_in_threes", Cycle::full, 3);
}

}  // namespace cttk::perf
