#include "core/mesh/batch.hpp"

namespace cttk {

Batch::Batch(std::vector<Level> levels, int first) : levels_(std::move(levels)), first_(first) {
  for (const Level& level : levels_) blocks_before_.push_back(blocks_before_.back() + level.blocks());
  if (size() == 1) return;
  std::vector<BlockPlace> places;
  for (int n = 0; n < size(); ++n)
    for (int block = 0; block < levels_[n].blocks(); ++block)
      places.push_back({levels_[n].box(block).lower, 1 << n});
  places_ = DeviceList<BlockPlace>("block_places", places);
}

Geometry Batch::geometry() const {
  Geometry geometry = levels_[0].geometry();
  if (size() > 1) geometry.blocks = places_.data();
  return geometry;
}

Batch Batch::footprint() const {
  std::vector<Level> halved;
  halved.reserve(levels_.size());
  for (const Level& level : levels_) halved.emplace_back(level.layout().coarsened({2, 2, 2}), level.comm());
  return {std::move(halved), first_};
}

}  // namespace cttk
