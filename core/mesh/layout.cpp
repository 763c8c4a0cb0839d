#include "core/mesh/layout.hpp"

#include <algorithm>

namespace cttk {

IndexBox intersection(const IndexBox& a, const IndexBox& b) {
  IndexBox both;
  for (int axis = 0; axis < 3; ++axis) {
    both.lower[axis] = std::max(a.lower[axis], b.lower[axis]);
    both.size[axis] = std::min(a.lower[axis] + a.size[axis], b.lower[axis] + b.size[axis]) - both.lower[axis];
  }
  return both;
}

IndexBox bounding_box(const IndexBox& a, const IndexBox& b) {
  if (a.empty()) return b;
  IndexBox both;
  for (int axis = 0; axis < 3; ++axis) {
    both.lower[axis] = std::min(a.lower[axis], b.lower[axis]);
    both.size[axis] = std::max(a.lower[axis] + a.size[axis], b.lower[axis] + b.size[axis]) - both.lower[axis];
  }
  return both;
}

std::vector<IndexBox> tiles_of(const IndexBox& box, const Int3& largest) {
  Int3 count{}, size{};
  for (int axis = 0; axis < 3; ++axis) {
    count[axis] = (box.size[axis] + largest[axis] - 1) / largest[axis];
    size[axis] = (box.size[axis] + count[axis] - 1) / count[axis];
  }
  std::vector<IndexBox> tiles;
  for_each_index({{}, count}, [&](const Int3& n) {
    tiles.push_back(intersection(box, {box.lower + n * size, size}));
  });
  return tiles;
}

// The axis with the highest differing bit decides, so no interleaved key limits the lattice's size.
bool morton_less(const Int3& a, const Int3& b) {
  int deciding = 2;
  for (int axis = 1; axis >= 0; --axis) {
    const int best = a[deciding] ^ b[deciding];
    const int here = a[axis] ^ b[axis];
    if (best < here && best < (best ^ here)) deciding = axis;
  }
  return a[deciding] < b[deciding];
}

Layout::Layout(const Domain& domain, const Int3& block_size, std::vector<Int3> positions, int ranks)
    : domain_(domain), block_size_(block_size), lattice_{}, ranks_(ranks) {
  for (int axis = 0; axis < 3; ++axis) lattice_[axis] = domain.cells[axis] / block_size[axis];
  std::sort(positions.begin(), positions.end(), morton_less);
  positions.erase(std::unique(positions.begin(), positions.end()), positions.end());
  positions_ = std::make_shared<const std::vector<Int3>>(std::move(positions));
}

Layout Layout::covering(const Domain& domain, const Int3& block_size, int ranks) {
  std::vector<Int3> positions;
  for_each_index({{}, Layout(domain, block_size, {}, ranks).lattice()},
                 [&](const Int3& position) { positions.push_back(position); });
  return {domain, block_size, std::move(positions), ranks};
}

Layout Layout::coarsened(const Int3& ratio) const {
  Layout coarse = *this;
  for (int axis = 0; axis < 3; ++axis) {
    coarse.domain_.cells[axis] /= ratio[axis];
    coarse.block_size_[axis] /= ratio[axis];
  }
  return coarse;
}

int Layout::first_block(int rank) const {
  return static_cast<int>((long{std::min(rank, ranks_)} * blocks() + ranks_ - 1) / ranks_);
}

int Layout::owner(int block) const { return static_cast<int>(long{block} * ranks_ / blocks()); }

bool Layout::beyond_faces(const Int3& position) const {
  const Int3 count = lattice();
  for (int axis = 0; axis < 3; ++axis)
    if (!domain_.periodic(axis) && (position[axis] < 0 || position[axis] >= count[axis])) return true;
  return false;
}

int Layout::find(Int3 position) const {
  if (beyond_faces(position)) return -1;
  const Int3 count = lattice();
  for (int axis = 0; axis < 3; ++axis)
    if (position[axis] < 0 || position[axis] >= count[axis])
      position[axis] -= count[axis] * floor_divide(position[axis], count[axis]);
  const auto found = std::lower_bound(positions().begin(), positions().end(), position,
                                      [](const Int3& a, const Int3& b) { return morton_less(a, b); });
  return found != positions().end() && *found == position ? static_cast<int>(found - positions().begin())
                                                          : -1;
}

IndexBox Layout::positions_under(const IndexBox& cells) const {
  IndexBox range;
  for (int axis = 0; axis < 3; ++axis) {
    range.lower[axis] = floor_divide(cells.lower[axis], block_size_[axis]);
    range.size[axis] =
        floor_divide(cells.lower[axis] + cells.size[axis] - 1, block_size_[axis]) + 1 - range.lower[axis];
  }
  return range;
}

void Layout::for_each_overlap(const IndexBox& cells,
                              const std::function<void(int, const Int3&)>& visit) const {
  for_each_index(positions_under(cells), [&](const Int3& position) {
    const int block = find(position);
    if (block >= 0) visit(block, (position - positions()[block]) * block_size_);
  });
}

}  // namespace cttk
