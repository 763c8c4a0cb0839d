#pragma once

#include <optional>
#include <unordered_map>

#include "drivers/output/store/solution_header.hpp"

namespace cttk {

// Finds the block of one level that holds a cell.
class BlockIndex {
 public:
  explicit BlockIndex(const StoredLevel& level) : block_size_(level.block_size) {
    numbers_.reserve(level.blocks.size());
    for (std::size_t block = 0; block < level.blocks.size(); ++block)
      numbers_.emplace(level.blocks[block], block);
  }

  // Distinct blocks.
  std::size_t size() const { return numbers_.size(); }

  // The cell's indices must not be negative.
  std::optional<std::size_t> find(const Int3& cell) const {
    const auto found =
        numbers_.find({cell[0] / block_size_[0], cell[1] / block_size_[1], cell[2] / block_size_[2]});
    if (found == numbers_.end()) return std::nullopt;
    return found->second;
  }

  // Whether the level holds every cell from `first` to `last`, both included.
  bool covers(const Int3& first, const Int3& last) const {
    for (int k = first[2] / block_size_[2]; k <= last[2] / block_size_[2]; ++k) {
      for (int j = first[1] / block_size_[1]; j <= last[1] / block_size_[1]; ++j) {
        for (int i = first[0] / block_size_[0]; i <= last[0] / block_size_[0]; ++i) {
          if (numbers_.count({i, j, k}) == 0) return false;
        }
      }
    }
    return true;
  }

 private:
  struct Hash {
    std::size_t operator()(const Int3& p) const noexcept {
      constexpr std::size_t prime = 1000003;
      return (p[2] * prime + p[1]) * prime + p[0];
    }
  };

  Int3 block_size_;
  std::unordered_map<Int3, std::size_t, Hash> numbers_;
};

}  // namespace cttk
