// What each rank sends and launches in one outer iteration of the cosmological case.
#include <optional>

#include "drivers/run/meshing/mesh_plan.hpp"
#include "drivers/systems/iteration.hpp"
#include "kernels/loop/loop.hpp"
#include "perf/program/profile.hpp"
#include "perf/program/suite.hpp"

namespace cttk::perf {
namespace {

#if defined(CTTK_ON_GPU) || defined(CTTK_GPU_LOOPS)
constexpr int gpu_launches_per_sweep_launch = 1;
#else
constexpr int gpu_launches_per_sweep_launch = 2;  // a CPU takes both colours at once
#endif

std::map<std::string, Tally> profile_iteration(const Suite& suite) {
  constexpr int counted = anderson_depth + 1;  // the history is full by then
  const RunFile run = read_run_file(CTTK_PERF_CASES "/cosmology.toml",
                                    {"domain.cells=" + std::to_string(suite.settings.cells),
                                     "solver.max_iterations=" + std::to_string(counted + 1)});
  Report report;
  const Discretisation grid(plan_mesh(run, suite.comm, report), suite.comm, far_field_centre(run),
                            run.solver.order);
  State state(grid, run, report);
  std::optional<Profile> profile;
  const auto observe = [&](int number, const Residuals&) {
    suite.comm.max(0.0);  // as a solve does, to agree on whether to stop
    if (number == counted) profile.emplace(suite.comm);
  };
  try {
    Iteration(state, observe, 0).solve(0);
  } catch (const OutOfIterations&) {
    return profile.value().regions();
  }
  throw std::logic_error("the solve ended before the iteration that was to be counted");
}

std::array<double, 5> counts_of(const Tally& tally) {
  const long on_one_gpu =
      tally.launches - tally.message_launches + (gpu_launches_per_sweep_launch - 1) * tally.sweep_launches;
  return {static_cast<double>(tally.traffic.messages), static_cast<double>(tally.traffic.bytes),
          static_cast<double>(tally.traffic.reductions), static_cast<double>(tally.launches),
          static_cast<double>(on_one_gpu)};
}

void report_counts(const std::string& path, const std::array<double, 5>& counts, benchmark::State& state) {
  const std::array<const char*, 5> names{"messages", "bytes", "reductions", "launches", "gpu_work_launches"};
  for (std::size_t n = 0; n < names.size(); ++n) state.counters[path + "/" + names[n]] = counts[n];
}

void count_iteration(const Suite& suite, benchmark::State& state) {
  std::map<std::string, Tally> regions;
  while (state.KeepRunning())
    state.SetIterationTime(slowest_seconds(suite.comm, [&] { regions = profile_iteration(suite); }));

  std::array<double, 5> mine{};
  for (const auto& region : regions)
    for (std::size_t n = 0; n < mine.size(); ++n) mine[n] += counts_of(region.second)[n];
  std::vector<std::array<double, 5>> all(suite.comm.size());
  MPI_Gather(mine.data(), 5, MPI_DOUBLE, all.data(), 5, MPI_DOUBLE, 0, suite.comm.get());
  for (std::size_t rank = 0; rank < all.size(); ++rank)
    report_counts("ranks/" + std::to_string(rank), all[rank], state);

  // Rank 0 is the one that has a part of every level.
  const std::vector<Tally> levels = multigrid_levels(regions);
  for (std::size_t l = 0; l < levels.size(); ++l)
    report_counts("levels/" + std::to_string(l), counts_of(levels[l]), state);
}

}  // namespace

void add_iteration_counts(const Suite& suite) {
  add_benchmark("traffic/counted", 1, [&suite](benchmark::State& state) { count_iteration(suite, state); });
}

}  // namespace cttk::perf
