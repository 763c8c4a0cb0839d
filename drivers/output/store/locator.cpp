#include "drivers/output/store/locator.hpp"

#include <algorithm>
#include <cmath>

namespace cttk {

Locator::Locator(const SolutionHeader& header)
    : header_(header), levels_(header.levels.begin(), header.levels.end()) {
  const Domain& domain = header.domain;
  for (int axis = 0; axis < 3; ++axis) {
    inverse_spacing_[axis] = domain.cells[axis] / domain.length(axis);
    const double largest = std::abs(domain.lower[axis]) + std::abs(domain.upper[axis]);
    round_off_[axis] = 8 * std::numeric_limits<double>::epsilon() * largest * inverse_spacing_[axis];
  }
}

std::optional<std::size_t> Locator::find_block(int level, const Real3& coarse) const {
  Int3 cell{};
  for (int axis = 0; axis < 3; ++axis) {
    const double last = (header_.domain.cells[axis] << level) - 1;
    cell[axis] = static_cast<int>(std::clamp(coarse[axis] * (1 << level), 0.0, last));
  }
  return levels_[level].find(cell);
}

Location Locator::locate(const Real3& point, const Reach& reach) const {
  const FoldedPoint folded = fold(header_.domain, point, reach.beyond_open_faces);
  const Real3 coarse = (folded.position - header_.domain.lower) * inverse_spacing_;

  // Levels nest, so the finest one that holds the point is found by bisection.
  int level = 0;
  std::optional<std::size_t> block;
  for (int highest = std::min(reach.finest_level, header_.level_count() - 1); level < highest;) {
    const int middle = (level + highest + 1) / 2;
    if (const auto found = find_block(middle, coarse)) {
      level = middle;
      block = found;
    } else {
      highest = middle - 1;
    }
  }
  if (!block) block = find_block(0, coarse);

  Location at{{}, {}, level, block.value(), folded.mirroring, true};
  const StoredLevel& stored = header_.levels[level];
  const Int3 first = stored.blocks[at.block] * stored.block_size;
  const Int3 shape = header_.padded_block_size(level);
  const double scale = 1 << level;
  for (int axis = 0; axis < 3; ++axis) {
    double place = coarse[axis] * scale - (first[axis] - header_.ghosts + 0.5);
    if (std::abs(place - std::rint(place)) <= round_off_[axis] * scale) place = std::rint(place);
    at.place[axis] = place;
    at.cell[axis] = static_cast<int>(std::clamp(place, 0.0, shape[axis] - 1.0));
    at.on_centre = at.on_centre && place == at.cell[axis];
  }
  return at;
}

}  // namespace cttk
