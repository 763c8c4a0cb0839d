#pragma once

#include "core/mesh/level.hpp"

namespace cttk {

// Consecutive levels whose blocks have one size. A mesh's fields hold those blocks in one array, so that a
// kernel given the first level's cells and the batch's extent does all the levels in one launch.
class Batch {
 public:
  // `first` is the number of levels[0] in its mesh.
  Batch(std::vector<Level> levels, int first);
  Batch(const Level& level) : Batch({level}, 0) {}  // NOLINT(google-explicit-constructor)

  int first() const { return first_; }
  int end() const { return first_ + size(); }
  int size() const { return static_cast<int>(levels_.size()); }
  const Level& operator[](int n) const { return levels_[n]; }

  // This rank's blocks on the levels before the nth.
  int blocks_before(int n) const { return blocks_before_[n]; }

  Extent extent(int components = 1) const {
    return {blocks_before_.back(), components, {}, levels_[0].layout().block_size()};
  }
  Geometry geometry() const;

  // The same blocks on the same ranks, with half the cells along each axis.
  Batch footprint() const;

 private:
  std::vector<Level> levels_;
  int first_;
  std::vector<int> blocks_before_{0};
  DeviceList<BlockPlace> places_;  // unless the only level's own will do
};

// Calls visit(first, end) for each longest run of levels that can be a batch.
template <class BlockSizeOf, class Visit>
void for_each_batch(int levels, const BlockSizeOf& block_size_of, const Visit& visit) {
  for (int first = 0, end = 0; first < levels; first = end) {
    while (end < levels && block_size_of(end) == block_size_of(first)) ++end;
    visit(first, end);
  }
}

}  // namespace cttk
