#pragma once

#include <array>
#include <cstddef>
#include <vector>

namespace cttk {

// A sparse matrix that takes values along one axis to values at points: row p has `width` entries.
struct AxisWeights {
  std::size_t sources = 0;
  std::size_t width = 0;
  std::vector<std::size_t> index;
  std::vector<double> weight;

  std::size_t points() const { return index.size() / width; }
};

// results(i, j, k) = sum of X(i, a) Y(j, b) Z(k, c) source(a, b, c), one axis at a time; i and a run fastest.
void separable_sum(const double* source, const std::array<AxisWeights, 3>& axes, double* results);

}  // namespace cttk
