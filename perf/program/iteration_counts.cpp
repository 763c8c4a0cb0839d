// What each rank sends and launches in one outer iteration of a case.
#include <optional>

#include "core/multigrid/coarsening.hpp"
#include "drivers/run/meshing/mesh_plan.hpp"
#include "drivers/systems/iteration.hpp"
#include "kernels/loop/sweep.hpp"
#include "perf/program/profile.hpp"
#include "perf/program/suite.hpp"

namespace cttk::perf {
namespace {

// A CPU takes a sweep in one launch. A GPU does so only in small blocks, and else needs one for each colour
// and one for the prolongation.
void count_sweeps_as_on_gpu([[maybe_unused]] const Mesh& mesh,
                            [[maybe_unused]] std::map<std::string, Tally>& regions) {
#ifndef CTTK_GPU_PATTERN
  std::vector<Layout> layouts = coarser_layouts(mesh[0].layout());
  for (int l = 0; l < mesh.levels(); ++l) layouts.insert(layouts.begin(), mesh[l].layout());
  for (std::size_t n = 0; n < layouts.size(); ++n) {
    Tally& tally = regions["cttk::multigrid_level_" + std::to_string(n)];
    if (volume(layouts[n].block_size()) > most_cells_for_a_team)
      tally.further_gpu_launches = tally.sweep_launches + std::min(tally.sweep_launches, 1L);
  }
#endif
}

struct Case {
  std::string file;
  std::vector<std::string> settings;
};

struct Counted {
  std::map<std::string, Tally> regions;
  long cells = 0;  // this rank's, on all levels, covered ones too
};

Counted profile_iteration(const Communicator& comm, Case problem) {
  constexpr int counted = anderson_depth + 1;  // the history is full by then
  problem.settings.push_back("solver.max_iterations=" + std::to_string(counted + 1));
  const RunFile run = read_run_file(CTTK_PERF_CASES "/" + problem.file, problem.settings);
  Report report;
  const Discretisation grid(plan_mesh(run, comm, report), comm, far_field_centre(run), run.solver.order);
  long cells = 0;
  for (int l = 0; l < grid.levels(); ++l)
    cells += grid.mesh()[l].blocks() * volume(grid.mesh()[l].layout().block_size());
  State state(grid, run, report);
  std::optional<Profile> profile;
  const auto observe = [&](int number, const Residuals&) {
    comm.max(0.0);  // as a solve does, to agree on whether to stop
    if (number == counted) profile.emplace(comm);
  };
  try {
    Iteration(state, observe, 0).solve(0);
  } catch (const OutOfIterations&) {
    Counted result{profile.value().regions(), cells};
    count_sweeps_as_on_gpu(grid.mesh(), result.regions);
    return result;
  }
  throw std::logic_error("the solve ended before the iteration that was to be counted");
}

constexpr std::array count_names{"messages",          "bytes",        "reductions",
                                 "launches",          "gpu_launches", "gpu_work_launches",
                                 "device_reductions", "exchanges"};
using Counts = std::array<long, count_names.size()>;

Counts counts_of(const Tally& tally) {
  const long on_gpu = tally.launches + tally.further_gpu_launches;
  return {tally.traffic.messages,
          tally.traffic.bytes,
          tally.traffic.reductions,
          tally.launches,
          on_gpu,
          on_gpu - tally.message_launches,
          tally.device_reductions,
          tally.exchanges};
}

void report_counts(const std::string& path, const Counts& counts, benchmark::State& state) {
  for (std::size_t n = 0; n < counts.size(); ++n)
    state.counters[path + "/" + count_names[n]] = static_cast<double>(counts[n]);
}

void count_iteration(const Communicator& comm, const Case& problem, benchmark::State& state) {
  Counted counted;
  while (state.KeepRunning())
    state.SetIterationTime(slowest_seconds(comm, [&] { counted = profile_iteration(comm, problem); }));

  Counts mine{};
  for (const auto& region : counted.regions)
    for (std::size_t n = 0; n < mine.size(); ++n) mine[n] += counts_of(region.second)[n];
  std::vector<Counts> all(comm.size());
  MPI_Gather(mine.data(), mine.size(), MPI_LONG, all.data(), mine.size(), MPI_LONG, 0, comm.get());
  for (std::size_t rank = 0; rank < all.size(); ++rank)
    report_counts("ranks/" + std::to_string(rank), all[rank], state);
  state.counters["cells_of_fullest_rank"] = comm.max(static_cast<double>(counted.cells));

  // Rank 0 is the one that has a part of every level.
  const std::vector<Tally> levels = multigrid_levels(counted.regions);
  for (std::size_t l = 0; l < levels.size(); ++l)
    report_counts("levels/" + std::to_string(l), counts_of(levels[l]), state);
  for (const auto& region : counted.regions)
    for (const auto& [label, launches] : region.second.launches_by_label)
      if (label.rfind("cttk::", 0) == 0)
        state.counters["kernels/" + label].value += static_cast<double>(launches);
}

void add_case(const Suite& suite, const std::string& name, const Case& problem) {
  add_benchmark(name, 1,
                [&suite, problem](benchmark::State& state) { count_iteration(suite.comm, problem, state); });
}

}  // namespace

void add_iteration_counts(const Suite& suite) {
  const Settings& sizes = suite.settings;
  add_case(suite, "traffic/counted", {"cosmology.toml", {"domain.cells=" + std::to_string(sizes.cells)}});
  add_case(suite, "latency/counted",
           {"binary.toml",
            {"domain.cells=" + std::to_string(sizes.binary_cells),
             "mesh.levels=" + std::to_string(sizes.binary_levels)}});
}

}  // namespace cttk::perf
