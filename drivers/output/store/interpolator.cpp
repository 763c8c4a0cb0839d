#include "drivers/output/store/interpolator.hpp"

#include <algorithm>
#include <cstdint>

#include "drivers/output/store/point_weights.hpp"

namespace cttk {

struct LevelArrays {
  Int3 shape;                         // of a block with its ghosts
  std::vector<const double*> arrays;  // by field; null if it is zero
  std::vector<std::size_t> stored;    // the fields that are not
};

namespace {

// Points are sorted in batches, which keeps time linear and memory bounded.
constexpr std::size_t batch_size = std::size_t{1} << 19;

// The points of a tile take one field after another together, so that the field's cells stay in the cache.
constexpr std::size_t group_size = 512;

// With this many points, most of a tile is needed.
constexpr std::size_t crowd = 24;

// Of each cell, on average.
constexpr std::size_t reads_to_repay_a_copy = 12;

// Sorting scatters the jobs, so each is asked for this many turns ahead.
constexpr std::ptrdiff_t lookahead = 16;

constexpr Int3 tile_size{16, 8, 8};

struct Job {
  Location at;
  double* values;
};

std::size_t index_of(const Int3& shape, std::size_t block, const Int3& cell) {
  return ((block * shape[2] + cell[2]) * shape[1] + cell[1]) * shape[0] + cell[0];
}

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

void prefetch(const void* start, std::size_t bytes) {
  const char* first = static_cast<const char*>(start);
  for (std::size_t at = 0; at < bytes; at += 64) __builtin_prefetch(first + at);
  if (bytes > 0) __builtin_prefetch(first + bytes - 1);
}

// The processor cannot foresee so many short rows.
void prefetch_box(const double* array, const Int3& shape, std::size_t block, const Int3& first,
                  const Int3& size) {
  for (int k = 0; k < size[2]; ++k)
    for (int j = 0; j < size[1]; ++j)
      prefetch(array + index_of(shape, block, first + Int3{0, j, k}), size[0] * sizeof(double));
}

// Points of one tile. results[n * fields + f] is left as it is for a field that is not stored.
template <int Width>
void interpolate_group(const LevelArrays& level, const Location& at,
                       const std::vector<PointWeights<Width>>& points, InterleavedCells& interleaved,
                       double* results) {
  const std::size_t fields = level.arrays.size();
  Int3 first = points[0].first_cell();
  Int3 last = first;
  for (const PointWeights<Width>& point : points) {
    for (int axis = 0; axis < 3; ++axis) {
      first[axis] = std::min(first[axis], point.first_cell()[axis]);
      last[axis] = std::max(last[axis], point.first_cell()[axis]);
    }
  }
  const Int3 size = last - first + Int3{Width, Width, Width};
  const bool dense = InterleavedCells::fits(size) &&
                     points.size() * Width * Width * Width > reads_to_repay_a_copy * volume(size);

  for (std::size_t next = 0; next < level.stored.size();) {
    const std::size_t left = level.stored.size() - next;
    if (!dense || left == 1) {
      const std::size_t field = level.stored[next++];
      const double* array = level.arrays[field];
      if (points.size() >= crowd) prefetch_box(array, level.shape, at.block, first, size);
      for (std::size_t n = 0; n < points.size(); ++n) results[n * fields + field] = points[n](array);
      continue;
    }
    std::array<std::size_t, 4> four{};  // spare lanes repeat the last field
    std::array<const double*, 4> arrays{};
    for (std::size_t lane = 0; lane < 4; ++lane) {
      four[lane] = level.stored[next + std::min(lane, left - 1)];
      arrays[lane] = level.arrays[four[lane]] + index_of(level.shape, at.block, {});
    }
    next += 4;
    interleaved.fill(arrays, level.shape, first, size);
    for (std::size_t n = 0; n < points.size(); ++n) {
      std::array<double, 4> values{};
      points[n](interleaved, values.data());
      for (int lane = 0; lane < 4; ++lane) results[n * fields + four[lane]] = values[lane];
    }
  }
}

void copy_cell(const LevelArrays& level, const Job& job) {
  const std::size_t index = index_of(level.shape, job.at.block, job.at.cell);
  double* value = job.values;
  for (const double* array : level.arrays) *value++ = array != nullptr ? array[index] : 0;
}

}  // namespace

struct Interpolator::State {
  std::size_t field_count() const { return signs[0].size(); }

  void apply_parities(const Job& job) const {
    if (job.at.mirroring.axes == 0) return;
    const std::vector<double>& factors = signs[job.at.mirroring.axes];
    for (std::size_t f = 0; f < factors.size(); ++f) job.values[f] *= factors[f];
  }

  template <int Width>
  void interpolate(const std::vector<Job>& jobs, const std::vector<Turn>& turns) const {
    const std::size_t fields = field_count();
    std::vector<double> results(std::min(group_size, jobs.size()) * fields);
    InterleavedCells interleaved;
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
      interpolate_group(level, group[0].at, weights, interleaved, results.data());
      for (std::size_t n = 0; n < group.size(); ++n) {
        std::copy_n(results.data() + n * fields, fields, group[n].values);
        apply_parities(group[n]);
      }
    }
  }

  void evaluate_batch(const Real3* points, std::size_t count, double* values, const Reach& reach) const {
    std::vector<Job> jobs;
    std::vector<Turn> turns;
    jobs.reserve(count);
    turns.reserve(count);
    for (std::size_t n = 0; n < count; ++n) {
      const Job job{locator.locate(points[n], reach), values + n * field_count()};
      const LevelArrays& level = levels[job.at.level];
      if (job.at.on_centre) {
        copy_cell(level, job);
        apply_parities(job);
      } else {
        turns.emplace_back(job.at, level.shape, jobs.size());
        jobs.push_back(job);
      }
    }
    std::sort(turns.begin(), turns.end());
    if (order == 2) interpolate<4>(jobs, turns);
    if (order == 4) interpolate<6>(jobs, turns);
    if (order == 6) interpolate<8>(jobs, turns);
  }

  Locator locator;
  int order;
  std::vector<LevelArrays> levels;
  std::array<std::vector<double>, 8> signs;  // by Mirroring::axes, and by field
};

Interpolator::Interpolator(const SolutionFile& file, const std::vector<std::string>& fields)
    : state_(new State{Locator(file.header()), file.header().order, {}, {}}) {
  const SolutionHeader& header = file.header();
  for (int level = 0; level < header.level_count(); ++level) {
    state_->levels.push_back({header.padded_block_size(level), {}, {}});
    LevelArrays& added = state_->levels.back();
    for (std::size_t f = 0; f < fields.size(); ++f) {
      added.arrays.push_back(file.values(level, fields[f]));
      if (added.arrays[f] != nullptr) added.stored.push_back(f);
    }
  }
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
