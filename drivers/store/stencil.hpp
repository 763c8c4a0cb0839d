#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstring>

#include "kernels/base/lagrange.hpp"

namespace cttk {

// Interpolates arrays [z][y][x] of one shape at one place, through Width cells a side.
template <int Width>
class Stencil {
 public:
  // `place` counts cells from the centre of the array's first one.
  Stencil(const Int3& shape, const Real3& place) : row_(shape[0]), plane_(row_ * shape[1]) {
    Int3 first{};
    for (int axis = 0; axis < 3; ++axis) {
      const int below = static_cast<int>(std::floor(place[axis]));
      first[axis] = std::clamp(below - (Width / 2 - 1), 0, shape[axis] - Width);
      for (int node = 0; node < Width; ++node) {
        weights_[axis][node] = lagrange_weight(Width, node, place[axis] - first[axis]);
      }
    }
    start_ = first[2] * plane_ + first[1] * row_ + first[0];
  }

  double operator()(const double* array) const {
    // A row is its first four cells and its last four, which may overlap.
    Quad head{};
    Quad tail{};
    for (int k = 0; k < Width; ++k) {
      Quad plane_head{};
      Quad plane_tail{};
      for (int j = 0; j < Width; ++j) {
        const double* row = array + start_ + k * plane_ + j * row_;
        add_scaled(plane_head, weights_[1][j], row);
        if (Width > 4) add_scaled(plane_tail, weights_[1][j], row + Width - 4);
      }
      head += weights_[2][k] * plane_head;
      tail += weights_[2][k] * plane_tail;
    }
    double sum = 0;
    for (int i = 0; i < 4; ++i) sum += weights_[0][i] * head[i];
    for (int i = 4; i < Width; ++i) sum += weights_[0][i] * tail[i - (Width - 4)];
    return sum;
  }

 private:
  static_assert(Width >= 4 && Width <= 8);

  // Compilers do not vectorise rows this short by themselves.
  using Quad = double __attribute__((vector_size(4 * sizeof(double))));

  static void add_scaled(Quad& sum, double weight, const double* cells) {
    Quad values;
    std::memcpy(&values, cells, sizeof values);
    sum += weight * values;
  }

  std::ptrdiff_t row_;
  std::ptrdiff_t plane_;
  std::ptrdiff_t start_ = 0;
  double weights_[3][Width];
};

}  // namespace cttk
