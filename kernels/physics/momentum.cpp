#include "kernels/physics/momentum.hpp"

#include <cmath>

#include "kernels/loop/loop.hpp"
#include "kernels/physics/curved_momentum.hpp"
#include "kernels/physics/momentum_terms.hpp"

namespace cttk {
namespace {

// lap W + (1/3) grad div W = src, a component to a pass. With `Plain`, of the source only K and S vary.
template <int Order, bool Plain>
struct DirectResidual : ResidualFields {
  enum { residual_sum, residual_squared, terms_squared, count };

  Derivatives<Order> first_d;

  template <int A>
  KOKKOS_FORCEINLINE_FUNCTION Sums<count> pass(const Cell& cell) const {
    constexpr int B = A == 0 ? 1 : 0, C = A == 2 ? 1 : 2;
    const Derivatives<Order> d = first_d.at(level.geometry, cell);
    const Stencil<double> own = W.around(cell, A);
    const double left = (d.template second<A, A>(own, 4.0 / 3) + d.template second<B, B>(own) +
                         d.template second<C, C>(own)) +
                        (d.template mixed<A, B>(W.around(cell, B), 1.0 / 3) +
                         d.template mixed<A, C>(W.around(cell, C), 1.0 / 3));

    const Cell at = any_if<Plain>(cell);
    const double psi2 = squared(source.psi(at)), psi6 = psi2 * psi2 * psi2;
    const double curvature = d.template first<A>(source.K.around(cell), 2.0 / 3 * psi6);
    const MatterTerms& terms = source.matter;
    const double matter = (8 * pi * terms.G * terms.volume_factor(psi2)) *
                          (Plain ? terms.S(cell, A) : terms.S(cell, A) + psi2 * terms.S_2(cell, A));
    const double residual = curvature + matter - left - (source.divergence(at, A) + offset[A]);
    r(cell, A) = static_cast<float>(level.h2(cell) * residual);

    double size = squared(left) + squared(curvature) + squared(matter);
    if (A == 0) size += other_terms_squared(source, d, cell, at, psi6);
    const double weight = level.weight(cell) * puncture_weight(source, at);
    return {level.weight(cell) * residual, weight * squared(residual), weight * size};
  }
};

template <int Order, bool Plain>
Sums<MomentumSums::count> direct_residual(const DirectResidual<Order, Plain>& residual) {
  using Pass = DirectResidual<Order, Plain>;
  const auto passes =
      sum_in_passes<Pass::count, 3>("cttk::momentum_residual", residual.level.extent, residual);
  Sums<MomentumSums::count> sums{};
  for (int i = 0; i < 3; ++i) {
    sums[i] = passes[Pass::count * i + Pass::residual_sum];
    sums[MomentumSums::residual_squared] += passes[Pass::count * i + Pass::residual_squared];
    sums[MomentumSums::terms_squared] += passes[Pass::count * i + Pass::terms_squared];
  }
  return sums;
}

bool is_plain(const MomentumSource& source) {
  return source.psi.is_uniform() && source.matter.S_2.is_uniform() && source.divergence.is_uniform();
}

template <int Order, Ansatz ansatz>
struct SplitResidual : ResidualFields {
  Derivatives<Order> first_d;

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
    const Real3 left{d.laplacian(W.around(cell, 0)), d.laplacian(W.around(cell, 1)),
                     d.laplacian(W.around(cell, 2))};
    const double terms_squared = dot(left, left) + terms.size_squared;
    Sums<MomentumSums::count> sums = record(cell, src - left, terms_squared);
    const double weight = norm_weight(cell);
    const Sums<2> right = U_source(d, cell, src, terms_squared);
    const double laplacian = d.laplacian(W.around(cell, 3));
    const double U_residual = right[0] - laplacian - offset[3];
    r(cell, 3) = static_cast<float>(level.h2(cell) * U_residual);
    sums[3] = level.weight(cell) * U_residual;
    sums[MomentumSums::U_residual_squared] = weight * squared(U_residual);
    sums[MomentumSums::U_terms_squared] = weight * (right[1] + squared(laplacian));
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
  const ResidualFields fields{level, W.unknowns, source, offset, r};
  return with_form(W, [&](auto order, auto ansatz) {
    constexpr int Order = decltype(order)::value;
    const Derivatives<Order> d{level.geometry.inverse_spacing()};
    if constexpr (decltype(ansatz)::value == Ansatz::direct) {
      if (is_plain(source)) return direct_residual<Order, true>({fields, d});
      return direct_residual<Order, false>({fields, d});
    } else {
      return sum_over_cells<MomentumSums::count>("cttk::split_momentum_residual", level.extent,
                                                 SplitResidual<Order, decltype(ansatz)::value>{fields, d});
    }
  });
}

double momentum_source(const LevelCells& level, int order, const MomentumSource& source,
                       const Cells<double>& src) {
  return with_order(order, [&](auto p) { return store_source<decltype(p)::value>(level, source, src); });
}

}  // namespace cttk
