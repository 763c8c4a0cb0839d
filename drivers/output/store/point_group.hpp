// Interpolation at points that lie close together in one block.
#pragma once

#include <utility>

#include "drivers/output/store/point_weights.hpp"

namespace cttk {

struct LevelArrays {
  Int3 shape;                         // of a block with its ghosts
  std::vector<const double*> arrays;  // by field; null if it is not stored
  std::vector<std::size_t> stored;    // the fields that are
};

// With this many points, most of a tile is needed.
constexpr std::size_t crowd = 24;

// Of each cell, on average.
constexpr std::size_t reads_to_repay_a_copy = 12;

inline std::size_t index_of(const Int3& shape, std::size_t block, const Int3& cell) {
  return ((block * shape[2] + cell[2]) * shape[1] + cell[1]) * shape[0] + cell[0];
}

inline void prefetch(const void* start, std::size_t bytes) {
  const char* first = static_cast<const char*>(start);
  for (std::size_t at = 0; at < bytes; at += 64) __builtin_prefetch(first + at);
  if (bytes > 0) __builtin_prefetch(first + bytes - 1);
}

// The processor cannot foresee so many short rows.
inline void prefetch_box(const double* array, const Int3& shape, std::size_t block, const Int3& first,
                         const Int3& size) {
  for (int k = 0; k < size[2]; ++k)
    for (int j = 0; j < size[1]; ++j)
      prefetch(array + index_of(shape, block, first + Int3{0, j, k}), size[0] * sizeof(double));
}

// The first cell and the size of the box that holds all their stencils.
template <int Width>
std::pair<Int3, Int3> stencils_box(const std::vector<PointWeights<Width>>& points) {
  Int3 first = points[0].first_cell();
  Int3 last = first;
  for (const PointWeights<Width>& point : points) {
    for (int axis = 0; axis < 3; ++axis) {
      first[axis] = std::min(first[axis], point.first_cell()[axis]);
      last[axis] = std::max(last[axis], point.first_cell()[axis]);
    }
  }
  return {first, last - first + Int3{Width, Width, Width}};
}

// Points of one tile. results[n * fields + f] is left as it is for a field that is not stored.
template <int Width>
void interpolate_group(const LevelArrays& level, std::size_t block,
                       const std::vector<PointWeights<Width>>& points, InterleavedCells& interleaved,
                       double* results) {
  const std::size_t fields = level.arrays.size();
  const auto [first, size] = stencils_box(points);
  const bool dense = InterleavedCells::fits(size) &&
                     points.size() * Width * Width * Width > reads_to_repay_a_copy * volume(size);

  for (std::size_t next = 0; next < level.stored.size();) {
    const std::size_t left = level.stored.size() - next;
    if (!dense || left == 1) {
      const std::size_t field = level.stored[next++];
      const double* array = level.arrays[field];
      if (points.size() >= crowd) prefetch_box(array, level.shape, block, first, size);
      for (std::size_t n = 0; n < points.size(); ++n) results[n * fields + field] = points[n](array);
      continue;
    }
    std::array<std::size_t, 4> four{};  // spare lanes repeat the last field
    std::array<const double*, 4> arrays{};
    for (std::size_t lane = 0; lane < 4; ++lane) {
      four[lane] = level.stored[next + std::min(lane, left - 1)];
      arrays[lane] = level.arrays[four[lane]] + index_of(level.shape, block, {});
    }
    next += 4;
    interleaved.fill(arrays, level.shape, first, size);
    for (std::size_t n = 0; n < points.size(); ++n) {
      std::array<double, 4> values{};
      points[n](interleaved, values.data());
      for (int lane = 0; lane < 4; ++lane) results[n * fields + four[lane]] = values[lane];
    }
  }
}

}  // namespace cttk
