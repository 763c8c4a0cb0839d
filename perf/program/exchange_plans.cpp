// The exchanges of one outer iteration of the cosmological case on any number of ranks, worked out from the
// solver's own layouts without running it. For the ranks of this run they must equal those that were counted.
#include <map>

#include "core/halo/copy_plan.hpp"
#include "core/multigrid/coarsening.hpp"
#include "core/parallel/runtime.hpp"
#include "perf/program/suite.hpp"

namespace cttk::perf {
namespace {

constexpr int light_sweeps = 2;  // of Cycle::light, which the outer iteration uses

using CellsByPair = std::map<std::pair<int, int>, long>;  // by sender and receiver

CellsByPair cells_sent(const Layout& from, const Layout& to, int ghosts, Neighbours neighbours) {
  CellsByPair sent;
  for (int block = 0; block < to.blocks(); ++block) {
    const IndexBox inside = to.box(block);
    from.for_each_overlap(inside.grown(ghosts), [&](int source, const Int3& shift) {
      if (from.owner(source) == to.owner(block)) return;
      const IndexBox overlap = intersection(from.box(source).shifted(shift), inside.grown(ghosts));
      const Int3 common = intersection(overlap, inside).size;
      const int axes_outside = (common[0] <= 0) + (common[1] <= 0) + (common[2] <= 0);
      if (neighbours == Neighbours::all || axes_outside == 1)
        sent[{from.owner(source), to.owner(block)}] += volume(overlap.size);
    });
  }
  return sent;
}

// A part of the iteration. Each exchange is charged to its busiest rank, whether that sends or receives.
struct Stage {
  double cells = 0;  // of the fullest rank
  double ranks = 0;
  double exchanges = 0;
  double messages = 0;
  double bytes = 0;
  double messages_of_all_ranks = 0;
  double bytes_of_all_ranks = 0;

  explicit Stage(const Layout& layout) : ranks(std::min(layout.ranks(), layout.blocks())) {
    const long blocks = (layout.blocks() + layout.ranks() - 1) / layout.ranks();
    cells = static_cast<double>(blocks * volume(layout.block_size()));
  }

  void add(const CellsByPair& sent, double bytes_per_cell, int times = 1) {
    if (sent.empty()) return;
    std::array<std::map<int, Traffic>, 2> ends;
    Traffic most;
    for (const auto& [pair, count] : sent) {
      const auto size = static_cast<long>(bytes_per_cell) * count;
      for (Traffic* end : {&ends[0][pair.first], &ends[1][pair.second]}) {
        most.messages = std::max(most.messages, ++end->messages);
        most.bytes = std::max(most.bytes, end->bytes += size);
      }
      messages_of_all_ranks += times;
      bytes_of_all_ranks += static_cast<double>(times * size);
    }
    exchanges += times;
    messages += static_cast<double>(times * most.messages);
    bytes += static_cast<double>(times * most.bytes);
  }

  void report(const std::string& path, benchmark::State& state) const {
    state.counters[path + "/cells"] = cells;
    state.counters[path + "/ranks"] = ranks;
    state.counters[path + "/exchanges"] = exchanges;
    state.counters[path + "/messages"] = messages;
    state.counters[path + "/bytes"] = bytes;
    state.counters[path + "/messages_of_all_ranks"] = messages_of_all_ranks;
    state.counters[path + "/bytes_of_all_ranks"] = bytes_of_all_ranks;
  }
};

// The ghosts of W and of K, at order 4.
Stage residual_stage(const Layout& finest) {
  Stage stage(finest);
  const CellsByPair halo = cells_sent(finest, finest, 2, Neighbours::all);
  stage.add(halo, 3 * sizeof(double));
  stage.add(halo, sizeof(double));
  return stage;
}

Stage level_stage(const Layout& fine, const Layout& coarse) {
  constexpr double bytes_per_cell = 3 * sizeof(float);
  const Layout footprint = fine.coarsened(coarsening_ratio(fine.domain()));
  Stage stage(fine);
  stage.add(cells_sent(footprint, coarse, 0, Neighbours::all), bytes_per_cell);
  stage.add(cells_sent(coarse, footprint, 1, Neighbours::all), bytes_per_cell);
  stage.add(cells_sent(fine, fine, 1, Neighbours::faces), bytes_per_cell, light_sweeps - 1);
  return stage;
}

void report_plan(const Layout& finest, benchmark::State& state) {
  std::vector<Layout> layouts = coarser_layouts(finest);
  layouts.insert(layouts.begin(), finest);
  state.counters["ranks"] = finest.ranks();
  state.counters["sweeps"] = light_sweeps;
  residual_stage(finest).report("outer", state);
  for (std::size_t l = 0; l < layouts.size(); ++l) {
    const Stage stage = l + 1 < layouts.size() ? level_stage(layouts[l], layouts[l + 1]) : Stage(layouts[l]);
    stage.report("levels/" + std::to_string(l), state);
  }
}

void add_plan(const Suite& suite, const std::string& name, int cells, int ranks, int threads) {
  add_benchmark(name, 1, [&suite, cells, ranks, threads](benchmark::State& state) {
    while (state.KeepRunning())
      state.SetIterationTime(slowest_seconds(suite.comm, [&] {
        if (suite.comm.rank() == 0) report_plan(covering_layout(cells, ranks, threads), state);
      }));
  });
}

}  // namespace

void add_exchange_plans(const Suite& suite) {
  const int threads = static_cast<int>(suite.comm.max(host_threads()));
  add_plan(suite, "traffic/planned", suite.settings.cells, suite.comm.size(), threads);
  for (int side = 1, n = 0; side * side * side <= suite.settings.model_ranks; side *= 2, ++n)
    add_plan(suite, "traffic/weak/" + std::to_string(n), side * suite.settings.model_cells,
             side * side * side, 1);
}

}  // namespace cttk::perf
