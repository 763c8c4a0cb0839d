#include "kernels/physics/curved_momentum.hpp"

#include "kernels/loop/in_turn.hpp"
#include "kernels/physics/momentum_terms.hpp"

namespace cttk {
namespace {

// [k][j] is d_j W^k.
template <int Order>
KOKKOS_FORCEINLINE_FUNCTION Rows<double> slopes(const Derivatives<Order>& d, const Cells<double>& W,
                                                const Cell& cell) {
  return {d.gradient(W.around(cell, 0)), d.gradient(W.around(cell, 1)), d.gradient(W.around(cell, 2))};
}

// v_k m[k]
KOKKOS_FORCEINLINE_FUNCTION Real3 mix(const Real3& v, const Rows<double>& m) {
  return v[0] * m[0] + v[1] * m[1] + v[2] * m[2];
}

template <int Order>
KOKKOS_FORCEINLINE_FUNCTION SymmetricTensor longitudinal_on(const CurvedMetric& metric,
                                                            const Derivatives<Order>& d,
                                                            const Cells<double>& W, const Cell& cell) {
  const Connection<double> Gamma = metric.Gamma(cell);
  const Real3 value = W.vector(cell);
  const Rows<double> D =
      slopes(d, W, cell) +
      Rows<double>{contract(Gamma[0], value), contract(Gamma[1], value), contract(Gamma[2], value)};
  const SymmetricTensor g = inverted(metric.inverse(cell));
  return symmetrised(Rows<double>{mix(g.row(0), D), mix(g.row(1), D), mix(g.row(2), D)}) -
         (2.0 / 3 * (D[0][0] + D[1][1] + D[2][2])) * g;
}

template <int Order>
KOKKOS_FORCEINLINE_FUNCTION SymmetricTensor second_derivatives(const Derivatives<Order>& d,
                                                               const Stencil<double>& f) {
  return {d.template second<0, 0>(f), d.template nested<0, 1>(f), d.template nested<0, 2>(f),
          d.template second<1, 1>(f), d.template nested<1, 2>(f), d.template second<2, 2>(f)};
}

// g^jk d_j d_k W^i + (1/3) g^ij d_j d_k W^k
template <int Order>
KOKKOS_FORCEINLINE_FUNCTION Real3 principal_part(const SymmetricTensor& g, const Derivatives<Order>& d,
                                                 const Cells<double>& W, const Cell& cell) {
  Real3 laplacian{}, slope_of_divergence{};
  CTTK_IN_TURN
  for (int k = 0; k < 3; ++k) {
    const SymmetricTensor second = second_derivatives(d, W.around(cell, k));
    laplacian = {laplacian[1], laplacian[2], contract(g, second)};  // an index would put it in memory
    slope_of_divergence = slope_of_divergence + second.row(k);
  }
  return laplacian + (1.0 / 3) * contract(g, slope_of_divergence);
}

// D^2 W^i + (1/3) D^i D.W + R^i_j W^j
//   = g^jk d_j d_k W^i - g^jk Gamma^l_jk d_l W^i + 2 g^jk Gamma^i_jl d_k W^l
//     + (1/3) g^ij (d_j d_k W^k + Gamma^k_kl d_j W^l) + Z^i_l W^l
template <int Order>
KOKKOS_FORCEINLINE_FUNCTION Real3 vector_laplacian_on(const CurvedMetric& metric, const Derivatives<Order>& d,
                                                      const Cells<double>& W, const Cell& cell) {
  const SymmetricTensor g = metric.inverse(cell);
  const Real3 principal = principal_part(g, d, W, cell);
  const Rows<double> first = slopes(d, W, cell);
  const Connection<double> Gamma = metric.Gamma(cell);
  const SymmetricTensor stretch =
      symmetrised(Rows<double>{contract(g, first[0]), contract(g, first[1]), contract(g, first[2])});
  const Real3 value = W.vector(cell), mean = metric.mean_Gamma(cell);
  constexpr int Z = CurvedMetric::first_Z;
  const Real3 lower_order{dot(load_vector(metric.connection, cell, Z), value) - dot(mean, first[0]),
                          dot(load_vector(metric.connection, cell, Z + 3), value) - dot(mean, first[1]),
                          dot(load_vector(metric.connection, cell, Z + 6), value) - dot(mean, first[2])};
  return principal + contracted(stretch, Gamma) + lower_order +
         (1.0 / 3) * contract(g, mix(traced(Gamma), first));
}

template <int Order>
void curved_square_on(const LevelCells& level, const VectorPotential& W, const Cells<double>& known,
                      const Cells<double>& result) {
  const Derivatives<Order> d{level.geometry.inverse_spacing()};
  for_each_cell(
      "cttk::curved_abar_squared", level.extent, KOKKOS_LAMBDA(const Cell& cell) {
        result(cell) = W.metric.square_of(
            cell, load_tensor(known, cell) +
                      longitudinal_on(W.metric, d.at(level.geometry, cell), W.unknowns, cell));
      });
}

template <int Order>
void curved_store_on(const LevelCells& level, const VectorPotential& W, const Cells<double>& result) {
  const Derivatives<Order> d{level.geometry.inverse_spacing()};
  for_each_cell(
      "cttk::curved_abar", level.extent, KOKKOS_LAMBDA(const Cell& cell) {
        store_tensor(result, cell, longitudinal_on(W.metric, d, W.unknowns, cell));
      });
}

template <int Order>
Sums<MomentumSums::count> curved_residual_on(const LevelCells& level, const VectorPotential& W,
                                             const MomentumSource& source, const Real3& offset,
                                             const Cells<float>& r) {
  const Derivatives<Order> first_d{level.geometry.inverse_spacing()};
  return sum_over_cells<MomentumSums::count>(
      "cttk::curved_momentum_residual", level.extent, KOKKOS_LAMBDA(const Cell& cell) {
        const Derivatives<Order> d = first_d.at(level.geometry, cell);
        const SourceTerms terms = terms_of(source, d, cell);
        const double weight = W.metric.root_determinant(cell);
        const Real3 left = weight * vector_laplacian_on(W.metric, d, W.unknowns, cell);
        const Real3 right = weight * W.metric.raised(cell, terms.sum() - source.divergence.vector(cell));
        const double scale = weight * W.metric.inverse(cell).trace() * (1.0 / 3);
        return record_residual(level, source, cell, right - left - offset,
                               dot(left, left) + squared(scale) * terms.size_squared, r);
      });
}

}  // namespace

void curved_abar_squared(const LevelCells& level, const VectorPotential& W, const Cells<double>& known,
                         const Cells<double>& result) {
  with_order(W.order, [&](auto p) { curved_square_on<decltype(p)::value>(level, W, known, result); });
}

void curved_longitudinal_abar(const LevelCells& level, const VectorPotential& W,
                              const Cells<double>& result) {
  with_order(W.order, [&](auto p) { curved_store_on<decltype(p)::value>(level, W, result); });
}

Sums<MomentumSums::count> curved_momentum_residual(const LevelCells& level, const VectorPotential& W,
                                                   const MomentumSource& source, const Sums<4>& offset,
                                                   const Cells<float>& r) {
  return with_order(W.order, [&](auto p) {
    return curved_residual_on<decltype(p)::value>(level, W, source, {offset[0], offset[1], offset[2]}, r);
  });
}

}  // namespace cttk
