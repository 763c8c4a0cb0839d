#include "drivers/output/store/interpolator.hpp"

#include <algorithm>
#include <cstdint>

#include "drivers/output/store/point_weights.hpp"

namespace cttk {

struct LevelArrays {
  Int3 shape;                         // of a block with its ghosts
  std::vector<const double*> arrays;  // by field; null if it is zero
};

namespace {

// Points are sorted in batches, which keeps time linear and memory bounded.
constexpr std::size_t batch_size = std::size_t{1} << 20;

// The points of a tile take one field after another together, so that the field's cells stay in the cache.
constexpr std::size_t group_size = 512;

// With this many points, most of a tile is needed.
constexpr std::size_t crowd = 24;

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

// The processor cannot foresee so many short rows.
void prefetch_tile(const double* array, const Int3& shape, const Location& at, int margin) {
  Int3 first{};
  Int3 end{};
  for (int axis = 0; axis < 3; ++axis) {
    const int corner = at.cell[axis] - at.cell[axis] % tile_size[axis];
    first[axis] = std::max(0, corner - margin + 1);
    end[axis] = std::min(shape[axis], corner + tile_size[axis] + margin);
  }
  for (int k = first[2]; k < end[2]; ++k) {
    for (int j = first[1]; j < end[1]; ++j) {
      const double* row = array + index_of(shape, at.block, {0, j, k});
      for (int i = first[0]; i < end[0]; i += 8) __builtin_prefetch(row + i);
      __builtin_prefetch(row + end[0] - 1);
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
  void apply_parities(const Job& job) const {
    if (job.at.mirroring.axes == 0) return;
    for (std::size_t f = 0; f < parities.size(); ++f) job.values[f] *= job.at.mirroring.sign(parities[f]);
  }

  template <int Width>
  void interpolate(const std::vector<Job>& jobs, const std::vector<Turn>& turns) const {
    const std::size_t fields = parities.size();
    std::vector<double> results(std::min(group_size, jobs.size()) * fields);
    std::vector<Job> group;
    std::vector<PointWeights<Width>> weights;
    for (auto turn = turns.begin(); turn != turns.end();) {
      const std::uint64_t tile = turn->tile();
      const LevelArrays& level = levels[turn->level()];
      group.clear();
      weights.clear();
      for (; turn != turns.end() && turn->tile() == tile && group.size() < group_size; ++turn) {
        group.push_back(jobs[turn->job]);
      }
      for (const Job& job : group) weights.emplace_back(level.shape, job.at.block, job.at.place);
      for (std::size_t f = 0; f < fields; ++f) {
        const double* array = level.arrays[f];
        if (array != nullptr && group.size() >= crowd)
          prefetch_tile(array, level.shape, group[0].at, Width / 2);
        for (std::size_t n = 0; n < group.size(); ++n) {
          results[n * fields + f] = array != nullptr ? weights[n](array) : 0;
        }
      }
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
      const Job job{locator.locate(points[n], reach), values + n * parities.size()};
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
  std::vector<Parity> parities;
};

Interpolator::Interpolator(const SolutionFile& file, const std::vector<std::string>& fields)
    : state_(new State{Locator(file.header()), file.header().order, {}, {}}) {
  const SolutionHeader& header = file.header();
  for (int level = 0; level < header.level_count(); ++level) {
    state_->levels.push_back({header.padded_block_size(level), {}});
    for (const std::string& field : fields) state_->levels.back().arrays.push_back(file.values(level, field));
  }
  for (const std::string& field : fields) state_->parities.push_back(header.parity(field));
}

Interpolator::~Interpolator() = default;

void Interpolator::evaluate(const Real3* points, std::size_t count, double* values,
                            const Reach& reach) const {
  for (std::size_t start = 0; start < count; start += batch_size) {
    state_->evaluate_batch(points + start, std::min(batch_size, count - start),
                           values + start * state_->parities.size(), reach);
  }
}

}  // namespace cttk
