#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstring>
#include <type_traits>

#include "kernels/base/lagrange.hpp"

namespace cttk {

// Interpolates arrays [block][z][y][x] of one shape at one place, through Width cells a side.
template <int Width>
class PointWeights {
 public:
  // `place` counts cells from the centre of the block's first one.
  PointWeights(const Int3& shape, std::size_t block, const Real3& place)
      : row_(shape[0]), plane_(row_ * shape[1]) {
    Int3 first{};
    for (int axis = 0; axis < 3; ++axis) {
      const int below = static_cast<int>(std::floor(place[axis]));
      first[axis] = std::clamp(below - (Width / 2 - 1), 0, shape[axis] - Width);
      for (int node = 0; node < Width; ++node) {
        weights_[axis][node] = lagrange_weight(Width, node, place[axis] - first[axis]);
      }
    }
    start_ = (static_cast<std::ptrdiff_t>(block) * shape[2] + first[2]) * plane_ + first[1] * row_ + first[0];
    // The spare lanes go where the array certainly has cells.
    first_lane_ = start_ >= lanes - Width ? lanes - Width : 0;
  }

  double operator()(const double* array) const {
    const double* corner = array + start_ - first_lane_;
    Row sum{};
    for (int k = 0; k < Width; ++k) {
      Row plane_sum{};
      for (int j = 0; j < Width; ++j) {
        Row cells;
        std::memcpy(&cells, corner + k * plane_ + j * row_, sizeof cells);
        plane_sum += weights_[1][j] * cells;
      }
      sum += weights_[2][k] * plane_sum;
    }
    double along_x[lanes];
    std::memcpy(along_x, &sum, sizeof sum);
    double value = 0;
    for (int i = 0; i < Width; ++i) value += weights_[0][i] * along_x[first_lane_ + i];
    return value;
  }

 private:
  static constexpr int lanes = Width == 4 ? 4 : 8;
  static_assert(Width <= lanes);

  // Compilers do not vectorise rows this short by themselves.
  using Row4 = double __attribute__((vector_size(4 * sizeof(double))));
  using Row8 = double __attribute__((vector_size(8 * sizeof(double))));
  using Row = std::conditional_t<lanes == 4, Row4, Row8>;

  int first_lane_ = 0;
  std::ptrdiff_t row_;
  std::ptrdiff_t plane_;
  std::ptrdiff_t start_ = 0;
  double weights_[3][Width];
};

}  // namespace cttk
