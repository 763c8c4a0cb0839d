#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstring>
#include <type_traits>

#include "drivers/output/store/interleaved_cells.hpp"

namespace cttk {

// Interpolates arrays [block][z][y][x] of one shape at one place, through Width cells a side.
template <int Width>
class PointWeights {
 public:
  // `place` counts cells from the centre of the block's first one.
  PointWeights(const Int3& shape, std::size_t block, const Real3& place)
      : row_(shape[0]), plane_(row_ * shape[1]) {
    for (int axis = 0; axis < 3; ++axis) {
      const int below = static_cast<int>(std::floor(place[axis]));
      first_[axis] = std::clamp(below - (Width / 2 - 1), 0, shape[axis] - Width);
    }
    start_ =
        (static_cast<std::ptrdiff_t>(block) * shape[2] + first_[2]) * plane_ + first_[1] * row_ + first_[0];

    // Lagrange's weights for all three axes at once, from running products of the factors x - node.
    const FourReals x{place[0] - first_[0], place[1] - first_[1], place[2] - first_[2], 0};
    constexpr std::array<double, Width> scales = inverse_denominators();
    FourReals before[Width]{{1, 1, 1, 1}};
#pragma GCC unroll 8
    for (int node = 1; node < Width; ++node) before[node] = before[node - 1] * (x - (node - 1.0));
    FourReals after = before[0];
#pragma GCC unroll 8
    for (int node = Width - 1; node >= 0; --node) {
      const FourReals weight = before[node] * after * scales[node];
      for (int axis = 0; axis < 3; ++axis) weights_[axis][node] = weight[axis];
      after *= x - static_cast<double>(node);
    }
  }

  double operator()(const double* array) const {
    const double* corner = array + start_;
    Row sum{};
    for (int k = 0; k < Width; ++k) {
      Row plane_sum{};
#pragma GCC unroll 8
      for (int j = 0; j < Width; ++j) plane_sum.add(weights_[1][j], Row::at(corner + j * row_));
      sum.add(weights_[2][k], plane_sum);
      corner += plane_;
    }
    double value = 0;
#pragma GCC unroll 8
    for (int i = 0; i < Width; ++i) value += weights_[0][i] * sum[i];
    return value;
  }

  // The same sums in the same order, for four arrays at once.
  void operator()(const InterleavedCells& cells, double* four_values) const {
    const InterleavedCells::Cell* corner = cells.at(first_);
    FourReals sum[Width]{};
    for (int k = 0; k < Width; ++k) {
      FourReals plane_sum[Width]{};
#pragma GCC unroll 8
      for (int j = 0; j < Width; ++j) {
        const InterleavedCells::Cell* row = corner + j * InterleavedCells::row;
#pragma GCC unroll 8
        for (int i = 0; i < Width; ++i) plane_sum[i] += weights_[1][j] * row[i].values;
      }
#pragma GCC unroll 8
      for (int i = 0; i < Width; ++i) sum[i] += weights_[2][k] * plane_sum[i];
      corner += InterleavedCells::plane;
    }
    FourReals value{};
#pragma GCC unroll 8
    for (int i = 0; i < Width; ++i) value += weights_[0][i] * sum[i];
    std::memcpy(four_values, &value, sizeof value);
  }

  // The same weights, for an array of nothing but a box of the block.
  PointWeights within(const Int3& first, const Int3& size) const {
    PointWeights moved = *this;
    moved.first_ = first_ - first;
    moved.row_ = size[0];
    moved.plane_ = moved.row_ * size[1];
    moved.start_ = moved.first_[2] * moved.plane_ + moved.first_[1] * moved.row_ + moved.first_[0];
    return moved;
  }

  const Int3& first_cell() const { return first_; }

 private:
  // Compilers do not vectorise rows this short by themselves, and keep a vector that is wider than the
  // processor's in memory.
  using Two = double __attribute__((vector_size(2 * sizeof(double))));

  struct Row {
    static Row at(const double* cells) {
      Row row{};
      std::memcpy(&row.head, cells, sizeof row.head);
      if constexpr (Width > 4) std::memcpy(&row.tail, cells + 4, sizeof row.tail);
      return row;
    }

    void add(double factor, const Row& other) {
      head += factor * other.head;
      if constexpr (Width > 4) tail += factor * other.tail;
    }

    double operator[](int i) const { return i < 4 ? head[i] : tail[i - 4]; }

    FourReals head;
    std::conditional_t<Width == 8, FourReals, Two> tail;
  };
  static_assert(Width == 4 || Width == 6 || Width == 8);

  static constexpr std::array<double, Width> inverse_denominators() {
    std::array<double, Width> inverses{};
    for (int node = 0; node < Width; ++node) {
      double product = 1;
      for (int other = 0; other < Width; ++other) product *= other == node ? 1 : node - other;
      inverses[node] = 1 / product;
    }
    return inverses;
  }

  Int3 first_{};
  std::ptrdiff_t row_;
  std::ptrdiff_t plane_;
  std::ptrdiff_t start_ = 0;
  double weights_[3][Width];
};

}  // namespace cttk
