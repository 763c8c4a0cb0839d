#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include "kernels/base/vec3.hpp"

namespace cttk {

using FourReals = double __attribute__((vector_size(4 * sizeof(double))));

// A box of one block, with the values of four arrays side by side in each cell. Interpolating from it fills
// every lane and loads only aligned vectors, which repays the copy where points are dense.
class InterleavedCells {
 public:
  struct Cell {
    FourReals values;
  };

  // Fixed, so that a stencil's addresses take no registers.
  static constexpr std::ptrdiff_t row = 23;
  static constexpr std::ptrdiff_t plane = 15 * row;

  static bool fits(const Int3& size) { return size[0] <= row && size[1] * row <= plane; }

  // The arrays start at the block, whose shape is `shape`.
  void fill(const std::array<const double*, 4>& arrays, const Int3& shape, const Int3& first,
            const Int3& size) {
    first_ = first;
    cells_.resize(std::max<std::size_t>(cells_.size(), size[2] * plane));
    const auto [a, b, c, d] = arrays;
    for (std::ptrdiff_t k = 0; k < size[2]; ++k) {
      for (std::ptrdiff_t j = 0; j < size[1]; ++j) {
        Cell* cell = &cells_[k * plane + j * row];
        const std::ptrdiff_t start = ((first[2] + k) * shape[1] + first[1] + j) * shape[0] + first[0];
        for (std::ptrdiff_t n = start; n < start + size[0]; ++n)
          (cell++)->values = FourReals{a[n], b[n], c[n], d[n]};
      }
    }
  }

  const Cell* at(const Int3& cell) const {
    const Int3 place = cell - first_;
    return cells_.data() + place[2] * plane + place[1] * row + place[0];
  }

 private:
  Int3 first_{};
  std::vector<Cell> cells_;
};

}  // namespace cttk
