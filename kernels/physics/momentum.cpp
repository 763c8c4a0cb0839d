#include "kernels/physics/momentum.hpp"

#include <cmath>

#include "kernels/loop/loop.hpp"
#include "kernels/physics/curved_momentum.hpp"
#include "kernels/physics/momentum_terms.hpp"

namespace cttk {
namespace {

// Component A of lap W + (1/3) grad div W; B and C are the other two axes.
template <int A, int B, int C, int Order>
KOKKOS_FORCEINLINE_FUNCTION double vector_laplacian(const Derivatives<Order>& d, const Cells<double>& W,
                                                    const Cell& cell) {
  const Stencil<double> own = W.around(cell, A);
  return 4.0 / 3 * d.template second<A, A>(own) + d.template second<B, B>(own) +
         d.template second<C, C>(own) +
         1.0 / 3 * (d.template mixed<A, B>(W.around(cell, B)) + d.template mixed<A, C>(W.around(cell, C)));
}

template <int Order, Ansatz ansatz>
struct MomentumResidual {
  LevelCells level;
  Cells<double> W;
  MomentumSource source;
  Sums<4> offset;
  Cells<float> r;
  Derivatives<Order> first_d;

  KOKKOS_FORCEINLINE_FUNCTION Real3 left_side(const Derivatives<Order>& d, const Cell& cell) const {
    if (ansatz == Ansatz::direct)
      return {vector_laplacian<0, 1, 2>(d, W, cell), vector_laplacian<1, 0, 2>(d, W, cell),
              vector_laplacian<2, 0, 1>(d, W, cell)};
    return {d.laplacian(W.around(cell, 0)), d.laplacian(W.around(cell, 1)), d.laplacian(W.around(cell, 2))};
  }

  // The right side of U's equation, and the square of a size for it that holds where it happens to vanish.
  KOKKOS_FORCEINLINE_FUNCTION Sums<2> U_source(const Derivatives<Order>& d, const Cell& cell,
                                               const Real3& src, double terms_squared) const {
    if (ansatz == Ansatz::compact) {
      const Real3 x = level.geometry.position(cell) - level.centre;
      return {-dot(x, src), dot(x, x) * terms_squared};
    }
    const Real3 x = d.gradient(W.around(cell, 0));
    const Real3 y = d.gradient(W.around(cell, 1));
    const Real3 z = d.gradient(W.around(cell, 2));
    return {-0.25 * (x[0] + y[1] + z[2]),
            (dot(x, x) + dot(y, y) + dot(z, z)) * (1.0 / 16) + level.h2(cell) * terms_squared};
  }

  KOKKOS_FORCEINLINE_FUNCTION Sums<MomentumSums::count> operator()(const Cell& cell) const {
    const Derivatives<Order> d = first_d.at(level.geometry, cell);
    const SourceTerms terms = terms_of(source, d, cell);
    const Real3 src = terms.sum() - source.divergence.vector(cell);
    const Real3 left = left_side(d, cell);
    const double terms_squared = dot(left, left) + terms.size_squared;
    Sums<MomentumSums::count> sums = record_residual(
        level, source, cell, src - left - Real3{offset[0], offset[1], offset[2]}, terms_squared, r);
    if constexpr (ansatz != Ansatz::direct) {
      const double weight = norm_weight(level, source, cell);
      const Sums<2> right = U_source(d, cell, src, terms_squared);
      const double laplacian = d.laplacian(W.around(cell, 3));
      const double U_residual = right[0] - laplacian - offset[3];
      r(cell, 3) = static_cast<float>(level.h2(cell) * U_residual);
      sums[3] = level.weight(cell) * U_residual;
      sums[MomentumSums::U_residual_squared] = weight * squared(U_residual);
      sums[MomentumSums::U_terms_squared] = weight * (right[1] + squared(laplacian));
    }
    return sums;
  }
};

template <int Order>
double store_source(const LevelCells& level, const MomentumSource& source, const Cells<double>& src) {
  const Derivatives<Order> d{level.geometry.inverse_spacing()};
  return sum_over_cells<1>(
      "cttk::momentum_source", level.extent, KOKKOS_LAMBDA(const Cell& cell) {
        const SourceTerms terms = terms_of(source, d.at(level.geometry, cell), cell);
        store_vector(src, cell, terms.sum());
        return Sums<1>{level.weight(cell) * (length(terms.curvature) + length(terms.matter))};
      })[0];
}

}  // namespace

Sums<MomentumSums::count> momentum_residual(const LevelCells& level, const VectorPotential& W,
                                            const MomentumSource& source, const Sums<4>& offset,
                                            const Cells<float>& r) {
  if (!is_flat(W.metric)) return curved_momentum_residual(level, W, source, offset, r);
  return with_form(W, [&](auto order, auto ansatz) {
    const MomentumResidual<decltype(order)::value, decltype(ansatz)::value> residual{
        level, W.unknowns, source, offset, r, {level.geometry.inverse_spacing()}};
    return sum_over_cells<MomentumSums::count>("cttk::momentum_residual", level.extent, residual);
  });
}

double momentum_source(const LevelCells& level, int order, const MomentumSource& source,
                       const Cells<double>& src) {
  return with_order(order, [&](auto p) { return store_source<decltype(p)::value>(level, source, src); });
}

}  // namespace cttk
