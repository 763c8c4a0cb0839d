#include "drivers/output/store/interpolator.hpp"

#include <algorithm>
#include <cstdint>
#include <map>

#include "drivers/output/store/derived_fields.hpp"
#include "drivers/output/store/point_group.hpp"

namespace cttk {

namespace {

// Points are sorted in batches, which keeps time linear and memory bounded.
constexpr std::size_t batch_size = std::size_t{1} << 19;

// The points of a tile take one field after another together, so that the field's cells stay in the cache.
constexpr std::size_t group_size = 512;

// Their rows stay in the cache while they take one field after another.
constexpr std::size_t centres_at_once = 4096;

// Sorting scatters the jobs, so each is asked for this many turns ahead.
constexpr std::ptrdiff_t lookahead = 16;

constexpr Int3 tile_size{16, 8, 8};

struct Job {
  Location at;
  double* values;
};

// Sorts by level, then by tile, then by cell.
struct Turn {
  static constexpr int level_shift = 59;

  Turn(const Location& at, const Int3& shape, std::size_t number) : job(number) {
    Int3 tiles{};
    Int3 tile{};
    for (int axis = 0; axis < 3; ++axis) {
      tiles[axis] = shape[axis] / tile_size[axis] + 1;
      tile[axis] = at.cell[axis] / tile_size[axis];
    }
    key = (static_cast<std::uint64_t>(at.level) << level_shift) +
          index_of(tile_size, index_of(tiles, at.block, tile), at.cell - tile * tile_size);
  }

  int level() const { return static_cast<int>(key >> level_shift); }
  std::uint64_t tile() const { return key / volume(tile_size); }
  bool operator<(const Turn& other) const { return key < other.key; }

  std::uint64_t key;
  std::size_t job;
};

}  // namespace

struct Interpolator::State {
  std::size_t field_count() const { return signs[0].size(); }

  void apply_parities(const Job& job) const {
    if (job.at.mirroring.axes == 0) return;
    const std::vector<double>& factors = signs[job.at.mirroring.axes];
    for (std::size_t f = 0; f < factors.size(); ++f) job.values[f] *= factors[f];
  }

  // Derives the cells that the points need: in one box if that is less work, or else around each.
  template <int Width>
  void interpolate_derived(std::size_t block, const std::vector<PointWeights<Width>>& points,
                           DerivedFields::Workspace& work, InterleavedCells& interleaved,
                           double* results) const {
    const auto [first, size] = stencils_box(points);
    if (volume(size) > static_cast<long>(2 * points.size()) * Width * Width * Width) {
      for (std::size_t n = 0; n < points.size(); ++n)
        interpolate_derived<Width>(block, {points[n]}, work, interleaved, results + n * field_count());
      return;
    }
    derived->derive(block, first, size, work);
    LevelArrays box{size, std::vector<const double*>(field_count()), derived_fields};
    for (std::size_t n = 0; n < derived_fields.size(); ++n)
      box.arrays[derived_fields[n]] = derived->values(n, size, work);
    std::vector<PointWeights<Width>> moved;
    moved.reserve(points.size());
    for (const PointWeights<Width>& point : points) moved.push_back(point.within(first, size));
    interpolate_group(box, 0, moved, interleaved, results);
  }

  // For points at the centres of cells.
  void copy_cells(const std::vector<Job>& jobs, const Reach& reach) const {
    if (jobs.empty()) return;
    std::vector<std::size_t> indices;
    indices.reserve(jobs.size());
    for (const Job& job : jobs) {
      indices.push_back(index_of(levels[job.at.level].shape, job.at.block, job.at.cell));
      std::fill_n(job.values, field_count(), 0.0);
    }
    for (const std::size_t f : levels[0].stored) {
      for (std::size_t n = 0; n < jobs.size(); ++n)
        jobs[n].values[f] = levels[jobs[n].at.level].arrays[f][indices[n]];
      if (reach.little_memory) file.release_pages();
    }
    if (derived) derive_cells(jobs, indices, reach);
    for (const Job& job : jobs) apply_parities(job);
  }

  // Neighbours along x are derived together. That reads several fields at once, so it takes a block at a
  // time.
  void derive_cells(const std::vector<Job>& jobs, const std::vector<std::size_t>& indices,
                    const Reach& reach) const {
    std::map<std::size_t, std::vector<std::pair<std::size_t, std::size_t>>> rows_by_block;
    for (std::size_t first = 0, end = 1; first < jobs.size(); first = end++) {
      while (end < jobs.size() && indices[end] == indices[end - 1] + 1 && jobs[end].at.cell[0] > 0) ++end;
      rows_by_block[jobs[first].at.block].emplace_back(first, end);
    }
    DerivedFields::Workspace work;
    for (const auto& [block, rows] : rows_by_block) {
      for (const auto& [first, end] : rows) {
        const Int3 size{static_cast<int>(end - first), 1, 1};
        derived->derive(block, jobs[first].at.cell, size, work);
        for (std::size_t d = 0; d < derived_fields.size(); ++d) {
          const double* values = derived->values(d, size, work);
          for (std::size_t n = first; n < end; ++n) jobs[n].values[derived_fields[d]] = values[n - first];
        }
      }
      if (reach.little_memory) file.release_pages();
    }
  }

  template <int Width>
  void interpolate(const std::vector<Job>& jobs, const std::vector<Turn>& turns) const {
    const std::size_t fields = field_count();
    std::vector<double> results(std::min(group_size, jobs.size()) * fields);
    InterleavedCells interleaved;
    DerivedFields::Workspace work;
    std::vector<Job> group;
    std::vector<PointWeights<Width>> weights;
    for (auto turn = turns.begin(); turn != turns.end();) {
      const std::uint64_t tile = turn->tile();
      const LevelArrays& level = levels[turn->level()];
      group.clear();
      weights.clear();
      for (; turn != turns.end() && turn->tile() == tile && group.size() < group_size; ++turn) {
        if (turns.end() - turn > lookahead) prefetch(&jobs[turn[lookahead].job], sizeof(Job));
        group.push_back(jobs[turn->job]);
      }
      for (const Job& job : group) {
        prefetch(job.values, fields * sizeof(double));
        weights.emplace_back(level.shape, job.at.block, job.at.place);
      }
      interpolate_group(level, group[0].at.block, weights, interleaved, results.data());
      if (derived) interpolate_derived(group[0].at.block, weights, work, interleaved, results.data());
      for (std::size_t n = 0; n < group.size(); ++n) {
        std::copy_n(results.data() + n * fields, fields, group[n].values);
        apply_parities(group[n]);
      }
    }
  }

  void evaluate_batch(const Real3* points, std::size_t count, double* values, const Reach& reach) const {
    std::vector<Job> jobs;
    std::vector<Turn> turns;
    std::vector<Job> on_centres;
    jobs.reserve(count);
    turns.reserve(count);
    for (std::size_t n = 0; n < count; ++n) {
      const Job job{locator.locate(points[n], reach), values + n * field_count()};
      const LevelArrays& level = levels[job.at.level];
      if (job.at.on_centre) {
        on_centres.push_back(job);
        if (on_centres.size() < centres_at_once) continue;
        copy_cells(on_centres, reach);
        on_centres.clear();
      } else {
        turns.emplace_back(job.at, level.shape, jobs.size());
        jobs.push_back(job);
      }
    }
    copy_cells(on_centres, reach);
    std::sort(turns.begin(), turns.end());
    if (order == 2) interpolate<4>(jobs, turns);
    if (order == 4) interpolate<6>(jobs, turns);
    if (order == 6) interpolate<8>(jobs, turns);
  }

  const SolutionFile& file;
  Locator locator;
  int order;
  std::vector<LevelArrays> levels;
  std::array<std::vector<double>, 8> signs;  // by Mirroring::axes, and by field
  std::vector<std::size_t> derived_fields;
  std::optional<DerivedFields> derived;
};

Interpolator::Interpolator(const SolutionFile& file, const std::vector<std::string>& fields)
    : state_(new State{file, Locator(file.header()), file.header().order, {}, {}, {}, {}}) {
  const SolutionHeader& header = file.header();
  for (int level = 0; level < header.level_count(); ++level) {
    state_->levels.push_back({header.padded_block_size(level), {}, {}});
    LevelArrays& added = state_->levels.back();
    for (std::size_t f = 0; f < fields.size(); ++f) {
      added.arrays.push_back(header.derives(fields[f]) ? nullptr : file.values(level, fields[f]));
      if (added.arrays[f] != nullptr) added.stored.push_back(f);
    }
  }
  std::vector<std::string> derived_names;
  for (std::size_t f = 0; f < fields.size(); ++f) {
    if (!header.derives(fields[f])) continue;
    state_->derived_fields.push_back(f);
    derived_names.push_back(fields[f]);
  }
  if (!derived_names.empty()) state_->derived.emplace(file, derived_names);
  for (unsigned axes = 0; axes < state_->signs.size(); ++axes)
    for (const std::string& field : fields)
      state_->signs[axes].push_back(Mirroring{axes}.sign(header.parity(field)));
}

Interpolator::~Interpolator() = default;

void Interpolator::evaluate(const Real3* points, std::size_t count, double* values,
                            const Reach& reach) const {
  for (std::size_t start = 0; start < count; start += batch_size) {
    state_->evaluate_batch(points + start, std::min(batch_size, count - start),
                           values + start * state_->field_count(), reach);
  }
}

}  // namespace cttk
