#include "drivers/store/interpolator.hpp"

#include <algorithm>

#include "drivers/store/block_index.hpp"
#include "drivers/store/folding.hpp"
#include "drivers/store/stencil.hpp"

namespace cttk {
namespace {

// Points are sorted in batches, which keeps time linear and memory bounded.
constexpr std::size_t batch_size = std::size_t{1} << 20;

struct Level {
  BlockIndex index;
  Int3 shape;                         // of a block with its ghosts
  std::vector<const double*> arrays;  // by field; null if it is zero
};

struct Location {
  FoldedPoint folded;
  int level;
  bool on_centre;      // of a stored cell
  std::size_t block;   // where the block starts in an array
  std::size_t nearby;  // where the cell at or below the point is in an array
  Real3 place;         // in cells from the centre of the block's first ghost
  std::size_t point;
};

}  // namespace

struct Interpolator::State {
  Location locate(const Real3& point, std::size_t number, const Reach& reach) const {
    const Domain& domain = header.domain;
    Location at{fold(domain, point, reach.beyond_open_faces), 0, true, 0, 0, {}, number};
    Real3 coarse{};
    for (int axis = 0; axis < 3; ++axis) {
      coarse[axis] =
          (at.folded.position[axis] - domain.lower[axis]) / domain.length(axis) * domain.cells[axis];
    }
    const auto find = [&](int level) {
      Int3 cell{};
      for (int axis = 0; axis < 3; ++axis) {
        const double last = (domain.cells[axis] << level) - 1;
        cell[axis] = static_cast<int>(std::clamp(coarse[axis] * (1 << level), 0.0, last));
      }
      return levels[level].index.find(cell);
    };

    // Levels nest, so the finest one that holds the point is found by bisection.
    std::optional<std::size_t> block;
    for (int highest = std::min(reach.finest_level, header.level_count() - 1); at.level < highest;) {
      const int middle = (at.level + highest + 1) / 2;
      if (const auto found = find(middle)) {
        at.level = middle;
        block = found;
      } else {
        highest = middle - 1;
      }
    }
    if (!block) block = find(0);

    const StoredLevel& stored = header.levels[at.level];
    const Int3& shape = levels[at.level].shape;
    const Int3 first = stored.blocks[*block] * stored.block_size;
    const double scale = 1 << at.level;
    at.block = *block * volume(shape);
    for (int axis = 2; axis >= 0; --axis) {
      double& place = at.place[axis];
      place = coarse[axis] * scale - (first[axis] - header.ghosts + 0.5);
      if (std::abs(place - std::rint(place)) <= round_off[axis] * scale) place = std::rint(place);
      const auto cell = static_cast<std::size_t>(std::clamp(place, 0.0, shape[axis] - 1.0));
      at.on_centre = at.on_centre && place == static_cast<double>(cell);
      at.nearby = at.nearby * shape[axis] + cell;
    }
    at.nearby += at.block;
    return at;
  }

  template <int Width>
  void interpolate(const Location& at, double* values) const {
    const Level& level = levels[at.level];
    const Stencil<Width> stencil(level.shape, at.place);
    for (std::size_t f = 0; f < parities.size(); ++f) {
      values[f] = level.arrays[f] != nullptr ? stencil(level.arrays[f] + at.block) : 0;
    }
  }

  void evaluate(const Location& at, double* all_values) const {
    double* values = all_values + at.point * parities.size();
    if (at.on_centre) {
      for (const double* array : levels[at.level].arrays) *values++ = array != nullptr ? array[at.nearby] : 0;
      values -= parities.size();
    } else if (header.order == 2) {
      interpolate<4>(at, values);
    } else if (header.order == 4) {
      interpolate<6>(at, values);
    } else {
      interpolate<8>(at, values);
    }
    if (at.folded.mirrored == 0) return;
    for (std::size_t f = 0; f < parities.size(); ++f) values[f] *= at.folded.sign(parities[f]);
  }

  const SolutionHeader& header;
  std::vector<Level> levels;
  std::vector<Parity> parities;
  Real3 round_off;  // of a coordinate, in cells of level 0
};

Interpolator::Interpolator(const SolutionFile& file, const std::vector<std::string>& fields)
    : state_(new State{file.header(), {}, {}, {}}) {
  const SolutionHeader& header = file.header();
  for (int level = 0; level < header.level_count(); ++level) {
    state_->levels.push_back({BlockIndex(header.levels[level]), header.padded_block_size(level), {}});
    for (const std::string& field : fields) state_->levels.back().arrays.push_back(file.values(level, field));
  }
  for (const std::string& field : fields) state_->parities.push_back(header.parity(field));
  const Domain& domain = header.domain;
  for (int axis = 0; axis < 3; ++axis) {
    const double reach = std::abs(domain.lower[axis]) + std::abs(domain.upper[axis]);
    state_->round_off[axis] = 8 * std::numeric_limits<double>::epsilon() * reach / domain.spacing()[axis];
  }
}

Interpolator::~Interpolator() = default;

void Interpolator::evaluate(const Real3* points, std::size_t count, double* values,
                            const Reach& reach) const {
  std::vector<Location> waiting;
  for (std::size_t start = 0; start < count; start += batch_size) {
    const std::size_t end = std::min(count, start + batch_size);
    waiting.clear();
    waiting.reserve(end - start);
    for (std::size_t n = start; n < end; ++n) {
      const Location at = state_->locate(points[n], n, reach);
      if (at.on_centre) {
        state_->evaluate(at, values);
      } else {
        waiting.push_back(at);
      }
    }
    // In the order of the file, neighbouring stencils find each other's cells in the cache.
    std::sort(waiting.begin(), waiting.end(), [](const Location& a, const Location& b) {
      return a.level != b.level ? a.level < b.level : a.nearby < b.nearby;
    });
    for (const Location& at : waiting) state_->evaluate(at, values);
  }
}

}  // namespace cttk
