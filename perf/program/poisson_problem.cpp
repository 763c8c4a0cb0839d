#include "perf/program/poisson_problem.hpp"

namespace cttk::perf {

PoissonProblem::PoissonProblem(int cells) {
  struct Bump {
    double sharpness;
    Real3 centre;
  };
  for (const Bump& bump :
       {Bump{1, {0.3, 0.55, 0.4}}, Bump{12, {0.71, 0.23, 0.62}}, Bump{250, {0.17, 0.83, 0.91}}}) {
    std::array<Factor, 3>& factors = bumps_.emplace_back();
    for (int axis = 0; axis < 3; ++axis) {
      std::vector<double>& value = factors[axis].value;
      for (int i = 0; i < cells; ++i)
        value.push_back(
            std::exp(bump.sharpness * (std::cos(2 * pi * ((i + 0.5) / cells - bump.centre[axis])) - 1)) +
            1e-3);  // keeps products of the tails from being denormal
      for (int i = 0; i < cells; ++i)
        factors[axis].second_difference.push_back(
            (value[(i + 1) % cells] + value[(i + cells - 1) % cells] - 2 * value[i]) * cells * cells);
    }
  }
}

double PoissonProblem::solution(const Int3& cell) const {
  double sum = 0;
  for (const auto& [x, y, z] : bumps_) sum += x.value[cell[0]] * y.value[cell[1]] * z.value[cell[2]];
  return sum;
}

double PoissonProblem::source(const Int3& cell) const {
  double sum = 0;
  for (const auto& [x, y, z] : bumps_)
    sum += x.second_difference[cell[0]] * y.value[cell[1]] * z.value[cell[2]] +
           x.value[cell[0]] * y.second_difference[cell[1]] * z.value[cell[2]] +
           x.value[cell[0]] * y.value[cell[1]] * z.second_difference[cell[2]];
  return sum;
}

void add_poisson_solver(const Suite& suite, const std::string& name, int runs,
                        const std::function<PoissonResult(const PoissonProblem&)>& solve) {
  add_benchmark(name, runs, [&suite, solve](benchmark::State& state) {
    const PoissonProblem problem(suite.settings.cells);
    std::vector<PoissonResult> results;
    while (state.KeepRunning()) {
      results.push_back(solve(problem));
      state.SetIterationTime(results.back().seconds());
    }
    std::sort(results.begin(), results.end(),
              [](const PoissonResult& a, const PoissonResult& b) { return a.seconds() < b.seconds(); });
    const PoissonResult& middle = results[results.size() / 2];
    state.counters["seconds"] = middle.seconds();
    state.counters["assembly_seconds"] = middle.assembly_seconds;
    state.counters["setup_seconds"] = middle.setup_seconds;
    state.counters["solve_seconds"] = middle.solve_seconds;
    state.counters["cycles"] = middle.iterations;
    state.counters["residual"] = middle.residual;
    state.counters["error"] = middle.error;
  });
}

}  // namespace cttk::perf
