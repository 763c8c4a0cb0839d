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
  constexpr double endless = std::numeric_limits<double>::infinity();
  constexpr double bottomless = -endless;
  for (int level = 0; level < header.level_count(); ++level) {
    const StoredLevel& stored = header.levels[level];
    Bounds bounds{{endless, endless, endless}, {bottomless, bottomless, bottomless}};
    for (const Int3& block : stored.blocks) {
      for (int axis = 0; axis < 3; ++axis) {
        const double width = std::ldexp(stored.block_size[axis], -level);
        const double lower = block[axis] * width;
        const double upper = lower + width;
        bounds.lower[axis] = std::min(bounds.lower[axis], lower > 0 ? lower : bottomless);
        bounds.upper[axis] = std::max(bounds.upper[axis], upper < domain.cells[axis] ? upper : endless);
      }
    }
    bounds_.push_back(bounds);
  }
}

bool Locator::Bounds::hold(const Real3& coarse) const {
  double outside = lower[0] - coarse[0];
  for (int axis = 0; axis < 3; ++axis)
    outside = std::max({outside, lower[axis] - coarse[axis], coarse[axis] - upper[axis]});
  return outside <= 0;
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

  // The finest level whose bounds hold the point mostly has a block there too.
  int level = std::min(reach.finest_level, header_.level_count() - 1);
  std::optional<std::size_t> block;
  for (; level > 0; --level) {
    if (bounds_[level].hold(coarse)) block = find_block(level, coarse);
    if (block) break;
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
