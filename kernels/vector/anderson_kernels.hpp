// The passes of Anderson acceleration. Each reads every vector once, where a chain of BLAS calls would read
// the newest one again for each of the others.
#pragma once

#include "kernels/loop/sums.hpp"

namespace cttk {

// The vectors that one pass takes, and the usual length of the history.
constexpr int anderson_depth = 4;

template <int N>
struct History {
  Cells<float> vectors[N];
};

// The cells of a sketch of a vector with this extent: a quarter as many.
Extent sketch_extent(Extent extent);

// Adds up each four cells of f with fixed random signs. On average that keeps the products of vectors.
void store_sketch(const Extent& extent, const Cells<float>& f, const Cells<float>& sketch);

// The products of vectors[0] with itself and with each of the others.
Sums<anderson_depth + 1> history_products(const Extent& extent, const History<anderson_depth + 1>& history);

// With G = x + damping * f, differences[j] holds G_(k-j) - G_(k-j-1), except that differences[0] still lacks
// damping * f_k. This completes it, moves x by damping * f_k - sum of gamma_j differences[j], and starts the
// next difference in `next`, which may be the oldest one's storage.
void anderson_step(const Extent& extent, float damping, const Cells<float>& f,
                   const History<anderson_depth>& differences, const Sums<anderson_depth>& gamma,
                   const Cells<float>& next, const Cells<double>& x);

// sum = keep * sum + the sum of gamma_j vectors[j], with which a longer history is folded into one vector.
void fold_history(const Extent& extent, const History<anderson_depth>& history,
                  const Sums<anderson_depth>& gamma, float keep, const Cells<float>& sum);

}  // namespace cttk
