#include "drivers/run/meshing/source_tracker.hpp"

#include <algorithm>
#include <cmath>

namespace cttk {
namespace {

constexpr double least_score = 1e-3;

// Values on a regular grid through a box of cells, its faces included. What is not finite is left out, for
// the solver to report if it meets it on a cell.
std::vector<double> values_through(const Profile& profile, const Domain& domain, const IndexBox& cells,
                                   int intervals) {
  PointGrid points;
  for (int axis = 0; axis < 3; ++axis)
    for (int n = 0; n <= intervals; ++n)
      points.axes[axis].push_back(
          std::min(domain.upper[axis],
                   domain.lower[axis] + (cells.lower[axis] + 1.0 * n * cells.size[axis] / intervals) *
                                            domain.spacing()[axis]));
  std::vector<double> values(points.size());
  profile.fill(points, values.data());
  values.erase(
      std::remove_if(values.begin(), values.end(), [](double value) { return !std::isfinite(value); }),
      values.end());
  return values;
}

std::vector<Input> profiles_of(const RunFile& run) {
  const MatterInput& matter = run.matter;
  std::vector<Input> inputs{run.solver.conformal_factor};
  for (const ScalarInput& scalar : matter.scalars)
    inputs.insert(inputs.end(), {scalar.value, scalar.momentum});
  if (matter.fluid) inputs.push_back(matter.fluid->density);
  if (matter.raw)
    inputs.insert(inputs.end(), {matter.raw->rho, matter.raw->S[0], matter.raw->S[1], matter.raw->S[2]});
  if (run.solver.K_profile) inputs.push_back(*run.solver.K_profile);
  for (const auto& tensor : {run.geometry.metric, run.geometry.curvature})
    if (tensor) inputs.insert(inputs.end(), tensor->begin(), tensor->end());
  return inputs;
}

}  // namespace

SourceTracker::SourceTracker(const RunFile& run, Communicator comm) : comm_(std::move(comm)) {
  const Domain& domain = run.domain;
  cell_budget_ =
      std::max(static_cast<double>(volume(domain.cells)), 64.0 * 64 * 64 / domain.copies(even_parity));
  if (!run.mesh.follow_sources) return;
  comm_.agree([&] {
    for (const Input& input : profiles_of(run)) {
      if (input.profile->constant() || input.profile->has_own_refinement()) continue;
      std::vector<double> values = values_through(*input.profile, domain, {{}, domain.cells}, 22);
      if (values.empty()) continue;
      std::sort(values.begin(), values.end());
      const double median = values[values.size() / 2];
      const double spread = values[values.size() * 7 / 8] - values[values.size() / 8];
      if (spread <= 0.2 * (values.back() - values.front())) sources_.push_back({input.profile, median});
    }
  });
}

std::vector<double> SourceTracker::scores(const Layout& candidates) const {
  std::vector<double> best(candidates.blocks());
  for (const Source& source : sources_) {
    std::vector<double> departures(best.size());
    comm_.agree([&] {
      for (int block = candidates.first_block(comm_.rank()); block < candidates.first_block(comm_.rank() + 1);
           ++block)
        for (const double value :
             values_through(*source.profile, candidates.domain(), candidates.box(block), 4))
          departures[block] = std::max(departures[block], std::abs(value - source.background));
    });
    comm_.max(departures.data(), candidates.blocks());
    const double greatest = *std::max_element(departures.begin(), departures.end());
    if (greatest <= 1e-12 * std::abs(source.background)) continue;
    for (std::size_t block = 0; block < best.size(); ++block)
      best[block] = std::max(best[block], departures[block] / greatest);
  }
  return best;
}

std::vector<Int3> SourceTracker::next_level(const Layout& lattice) {
  if (sources_.empty() || (chosen_ && chosen_->blocks() == 0)) return {};
  std::vector<IndexBox> within{{{}, lattice.domain().cells}};
  if (chosen_) {
    within.clear();
    for (int block = 0; block < chosen_->blocks(); ++block)
      within.push_back({2 * chosen_->box(block).lower, 2 * chosen_->block_size()});
  }
  std::vector<Int3> positions;
  for (const IndexBox& cells : within)
    for_each_index(lattice.positions_under(cells),
                   [&](const Int3& position) { positions.push_back(position); });
  const Layout candidates(lattice.domain(), lattice.block_size(), positions, comm_.size());
  const std::vector<double> score = scores(candidates);

  // Blocks that tie are in or out together, which keeps a symmetric problem's mesh symmetric.
  std::vector<double> ranked = score;
  std::sort(ranked.rbegin(), ranked.rend());
  const auto budget =
      static_cast<std::size_t>(cell_budget_ / static_cast<double>(volume(lattice.block_size())));
  double cutoff = least_score;
  if (budget < ranked.size()) cutoff = std::max(cutoff, ranked[budget] * (1 + 1e-9));
  const bool few_at_the_top = 2 * budget >= ranked.size() || ranked[2 * budget] < 1 - 1e-9;
  if (few_at_the_top) cutoff = std::min(cutoff, 1 - 1e-9);

  positions.clear();
  for (int block = 0; block < candidates.blocks(); ++block)
    if (score[block] > cutoff) positions.push_back(candidates.positions()[block]);
  chosen_.emplace(lattice.domain(), lattice.block_size(), positions, comm_.size());
  return positions;
}

}  // namespace cttk
