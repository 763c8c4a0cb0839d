#include "kernels/vector/anderson_kernels.hpp"

#include "kernels/loop/loop.hpp"

namespace cttk {

Extent sketch_extent(Extent extent) {
  extent.size = {extent.size[0], (extent.size[1] + 1) / 2, (extent.size[2] + 1) / 2};
  return extent;
}

void store_sketch(const Extent& extent, const Cells<float>& f, const Cells<float>& sketch) {
  const Int3 size = extent.size;
  for_each_cell<16>(
      "cttk::anderson_sketch", sketch_extent(extent), KOKKOS_LAMBDA(const Cell& cell) {
        // A multiplicative hash, whose highest bits are the best mixed.
        unsigned bits = (cell.i + 1021U * cell.j + 65537U * cell.k) * 0x9E3779B1U;
        bits = (bits ^ (bits >> 15U)) * 0x85EBCA6BU;
        const auto sign = [&](unsigned bit) {
          return static_cast<float>(static_cast<int>(bits >> bit & 2U) - 1);
        };
        // A side may be odd: its last cell then has no partner.
        const int dj = 2 * cell.j + 1 < size[1] ? 1 : 0, dk = 2 * cell.k + 1 < size[2] ? 1 : 0;
        const auto has_j = static_cast<float>(dj), has_k = static_cast<float>(dk);
        const Stencil<float> four = f.around(cell.moved_to({cell.i, 2 * cell.j, 2 * cell.k}));
        sketch(cell) = four(0, 0, 0) + has_j * sign(30) * four(0, dj, 0) +
                       has_k * (sign(29) * four(0, 0, dk) + has_j * sign(28) * four(0, dj, dk));
      });
}

Sums<anderson_depth + 1> history_products(const Extent& extent, const History<anderson_depth + 1>& history) {
  return sum_over_cells<anderson_depth + 1, 16>(
      "cttk::anderson_products", extent, KOKKOS_LAMBDA(const Cell& cell) {
        const double newest = history.vectors[0](cell);
        Sums<anderson_depth + 1> products;
        for (int j = 0; j <= anderson_depth; ++j) products[j] = newest * history.vectors[j](cell);
        return products;
      });
}

void anderson_step(const Extent& extent, float damping, const Cells<float>& f,
                   const History<anderson_depth>& differences, const Sums<anderson_depth>& gamma,
                   const Cells<float>& next, const Cells<double>& x) {
  Kokkos::Array<float, anderson_depth> weight{};
  for (int j = 0; j < anderson_depth; ++j) weight[j] = static_cast<float>(-gamma[j]);
  for_each_cell<16>(
      "cttk::anderson_step", extent, KOKKOS_LAMBDA(const Cell& cell) {
        const float plain = damping * f(cell);
        const float newest = differences.vectors[0](cell) + plain;
        float mixed = weight[0] * newest;
        for (int j = 1; j < anderson_depth; ++j) mixed += weight[j] * differences.vectors[j](cell);
        differences.vectors[0](cell) = newest;
        next(cell) = mixed;
        x(cell) += plain + mixed;
      });
}

void fold_history(const Extent& extent, const History<anderson_depth>& history,
                  const Sums<anderson_depth>& gamma, float keep, const Cells<float>& sum) {
  for_each_cell(
      "cttk::anderson_fold", extent, KOKKOS_LAMBDA(const Cell& cell) {
        float folded = keep * sum(cell);
        for (int j = 0; j < anderson_depth; ++j)
          folded += static_cast<float>(gamma[j]) * history.vectors[j](cell);
        sum(cell) = folded;
      });
}

}  // namespace cttk
