#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "core/mesh/domain.hpp"

namespace cttk {

struct IndexBox {
  Int3 lower{};
  Int3 size{};

  bool empty() const { return size[0] <= 0 || size[1] <= 0 || size[2] <= 0; }
  IndexBox grown(int layers) const {
    const Int3 margin{layers, layers, layers};
    return {lower - margin, size + 2 * margin};
  }
  IndexBox shifted(const Int3& by) const { return {lower + by, size}; }
};

IndexBox intersection(const IndexBox& a, const IndexBox& b);
IndexBox bounding_box(const IndexBox& a, const IndexBox& b);

inline int floor_divide(int a, int b) { return a >= 0 ? a / b : -((b - 1 - a) / b); }

template <class Visit>
void for_each_index(const IndexBox& box, const Visit& visit) {
  for (int k = 0; k < box.size[2]; ++k)
    for (int j = 0; j < box.size[1]; ++j)
      for (int i = 0; i < box.size[0]; ++i) visit(box.lower + Int3{i, j, k});
}

// Cuts a box into pieces of at most this size, as even as may be.
std::vector<IndexBox> tiles_of(const IndexBox& box, const Int3& largest);

// The order along the Morton curve.
bool morton_less(const Int3& a, const Int3& b);

// Equal blocks on a lattice, in Morton order, dealt out to the first `ranks` ranks in equal runs.
class Layout {
 public:
  // The block size must divide the domain's cells. A block's position counts blocks, not cells.
  Layout(const Domain& domain, const Int3& block_size, std::vector<Int3> positions, int ranks);

  static Layout covering(const Domain& domain, const Int3& block_size, int ranks);

  // The same blocks on the same ranks, with fewer cells each.
  Layout coarsened(const Int3& ratio) const;

  const Domain& domain() const { return domain_; }
  const Int3& block_size() const { return block_size_; }
  const std::vector<Int3>& positions() const { return *positions_; }
  int ranks() const { return ranks_; }
  int blocks() const { return static_cast<int>(positions_->size()); }
  long cells() const { return blocks() * volume(block_size_); }
  const Int3& lattice() const { return lattice_; }
  IndexBox box(int block) const { return {positions()[block] * block_size_, block_size_}; }

  int first_block(int rank) const;
  int blocks_of(int rank) const { return first_block(rank + 1) - first_block(rank); }
  int owner(int block) const;

  // The block at a position, taken through periodic faces; -1 if there is none.
  int find(Int3 position) const;
  bool beyond_faces(const Int3& position) const;
  IndexBox positions_under(const IndexBox& cells) const;

  // Calls visit(block, shift) for every block whose box, moved by a whole number of periods, meets `cells`.
  void for_each_overlap(const IndexBox& cells, const std::function<void(int, const Int3&)>& visit) const;

  bool shares_blocks_with(const Layout& other) const {
    return positions_ == other.positions_ && block_size_ == other.block_size_;
  }

 private:
  Domain domain_;
  Int3 block_size_;
  Int3 lattice_;
  std::shared_ptr<const std::vector<Int3>> positions_;
  int ranks_;
};

}  // namespace cttk
