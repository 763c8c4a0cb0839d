#include "kernels/vector/anderson_kernels.hpp"

#include "kernels/loop/loop.hpp"

namespace cttk {

Sums<anderson_depth + 1> history_products(const Extent& extent, const History<anderson_depth + 1>& history) {
  return sum_over_cells<anderson_depth + 1>(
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
  for_each_cell(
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
