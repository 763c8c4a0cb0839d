#include "core/mesh/block_size.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

namespace cttk {
namespace {

// Shortest first. Past `longest`, only the first is kept, and only if there is no other.
std::vector<int> possible_sides(int cells, int shortest, int longest) {
  std::vector<int> sides;
  for (int side = std::min(shortest, cells); side <= cells && (side <= longest || sides.empty()); ++side)
    if (cells % side == 0 && (side % 2 == 0 || cells % 2 == 1)) sides.push_back(side);
  return sides;
}

}  // namespace

Int3 covering_block_size(const Int3& cells, int workers, int shortest) {
  Int3 best = cells;
  double least_work = std::numeric_limits<double>::infinity();
  // Planes of up to 128 x 64 cells keep a stencil's working set in a core's own cache.
  for (const int x : possible_sides(cells[0], shortest, 128)) {
    for (const int y : possible_sides(cells[1], shortest, 64)) {
      for (const int z : possible_sides(cells[2], shortest, 128)) {
        const double blocks = 1.0 * cells[0] / x * cells[1] / y * cells[2] / z;
        // Starting a row, and its strided ghosts, cost about as much as 16 cells.
        const double work = std::ceil(blocks / workers) * (x + 16.0) * (y + 4.0) * (z + 4.0);
        if (work < least_work) {
          least_work = work;
          best = {x, y, z};
        }
      }
    }
  }
  return best;
}

Int3 refined_block_size(const Int3& cells) {
  Int3 size{};
  for (int axis = 0; axis < 3; ++axis) {
    const std::vector<int> sides = possible_sides(cells[axis], 8, 32);
    size[axis] = *std::min_element(sides.begin(), sides.end(), [](int a, int b) {
      return std::abs(std::log(a / 16.1)) < std::abs(std::log(b / 16.1));
    });
  }
  return size;
}

}  // namespace cttk
