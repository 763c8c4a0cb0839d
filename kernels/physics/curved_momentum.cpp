#include "kernels/physics/curved_momentum.hpp"

#include "kernels/physics/abar_stores.hpp"
#include "kernels/physics/carried.hpp"
#include "kernels/physics/momentum_terms.hpp"

namespace cttk {
namespace {

// v_k m[k]
KOKKOS_FORCEINLINE_FUNCTION Real3 mix(const Real3& v, const Rows<double>& m) {
  return v[0] * m[0] + v[1] * m[1] + v[2] * m[2];
}

template <int Order, class Store>
struct CurvedLongitudinal {
  static constexpr int stages = 3, carried = 9;  // D_j W^k, a k to a stage

  Geometry geometry;
  Derivatives<Order> first_d;
  VectorPotential W;
  Store store;

  template <int K>
  KOKKOS_FORCEINLINE_FUNCTION void stage(const Cell& cell, const Carry& carry) const {
    put(carry, 3 * K,
        first_d.at(geometry, cell).gradient(W.unknowns.around(cell, K)) +
            contract(W.metric.Gamma(cell, K), W.unknowns.vector(cell)));
  }

  KOKKOS_FORCEINLINE_FUNCTION void finish(const Cell& cell, const Carry& carry) const {
    const Rows<double> D = rows_in(carry, 0);
    const SymmetricTensor g = inverted(W.metric.inverse(cell));
    store(cell, symmetrised(Rows<double>{mix(g.row(0), D), mix(g.row(1), D), mix(g.row(2), D)}) -
                    (2.0 / 3 * (D[0][0] + D[1][1] + D[2][2])) * g);
  }
};

template <class Store>
void store_curved_longitudinal(const char* label, const LevelCells& level, const VectorPotential& W,
                               const Store& store) {
  with_order(W.order, [&](auto p) {
    for_each_in_stages(label, level.extent,
                       CurvedLongitudinal<decltype(p)::value, Store>{
                           level.geometry, {level.geometry.inverse_spacing()}, W, store});
  });
}

template <int Order>
KOKKOS_FORCEINLINE_FUNCTION SymmetricTensor second_derivatives(const Derivatives<Order>& d,
                                                               const Stencil<double>& f) {
  return {d.template second<0, 0>(f), d.template nested<0, 1>(f), d.template nested<0, 2>(f),
          d.template second<1, 1>(f), d.template nested<1, 2>(f), d.template second<2, 2>(f)};
}

// D^2 W^i + (1/3) D^i D.W + R^i_j W^j
//   = g^jk d_j d_k W^i - g^jk Gamma^l_jk d_l W^i         stage i
//     + (1/3) g^ij (d_j d_k W^k + Gamma^k_kl d_j W^l)    stage 3
//     + 2 g^jk Gamma^i_jl d_k W^l + Z^i_l W^l            stage 4 + i
template <int Order>
struct CurvedResidual {
  // Stage 3 replaces the slopes d_j W^k by the stretch, their raised and symmetrised form.
  enum { left = 0, slope_of_divergence = 3, slopes = 6, stretch = 6 };
  static constexpr int stages = 7, carried = 15;

  ResidualFields fields;
  CurvedMetric metric;
  Derivatives<Order> first_d;

  template <int K>
  KOKKOS_FORCEINLINE_FUNCTION void differentiate(const Cell& cell, const Carry& carry) const {
    const Derivatives<Order> d = first_d.at(fields.level.geometry, cell);
    const SymmetricTensor second = second_derivatives(d, fields.W.around(cell, K));
    const Real3 slope = d.gradient(fields.W.around(cell, K));
    carry[left + K] = contract(metric.inverse(cell), second) - dot(metric.mean_Gamma(cell), slope);
    put(carry, slopes + 3 * K, slope);
    if constexpr (K == 0)
      put(carry, slope_of_divergence, second.row(K));
    else
      put(carry, slope_of_divergence, vector_in(carry, slope_of_divergence) + second.row(K));
  }

  KOKKOS_FORCEINLINE_FUNCTION void add_divergence(const Cell& cell, const Carry& carry) const {
    const SymmetricTensor g = metric.inverse(cell);
    const Rows<double> first = rows_in(carry, slopes);
    const Real3 slope = vector_in(carry, slope_of_divergence) + mix(traced(metric.Gamma(cell)), first);
    put(carry, left, vector_in(carry, left) + (1.0 / 3) * contract(g, slope));
    put(carry, stretch,
        symmetrised(Rows<double>{contract(g, first[0]), contract(g, first[1]), contract(g, first[2])}));
  }

  template <int Stage>
  KOKKOS_FORCEINLINE_FUNCTION void stage(const Cell& cell, const Carry& carry) const {
    if constexpr (Stage < 3) {
      differentiate<Stage>(cell, carry);
    } else if constexpr (Stage == 3) {
      add_divergence(cell, carry);
    } else {
      constexpr int i = Stage - 4;
      carry[left + i] +=
          contract(tensor_in(carry, stretch), metric.Gamma(cell, i)) +
          dot(load_vector(metric.connection, cell, CurvedMetric::first_Z + 3 * i), fields.W.vector(cell));
    }
  }

  KOKKOS_FORCEINLINE_FUNCTION Sums<MomentumSums::count> finish(const Cell& cell, const Carry& carry) const {
    const MomentumSource& source = fields.source;
    const SourceTerms terms = terms_of(source, first_d.at(fields.level.geometry, cell), cell);
    const double weight = metric.root_determinant(cell);
    const Real3 left_side = weight * vector_in(carry, left);
    const Real3 right_side = weight * metric.raised(cell, terms.sum() - source.divergence.vector(cell));
    const double scale = weight * metric.inverse(cell).trace() * (1.0 / 3);
    return fields.record(cell, right_side - left_side,
                         dot(left_side, left_side) + squared(scale) * terms.size_squared);
  }
};

}  // namespace

void curved_abar_squared(const LevelCells& level, const VectorPotential& W, const Cells<double>& known,
                         const Cells<double>& result) {
  store_curved_longitudinal("cttk::curved_abar_squared", level, W,
                            StoreSquare<CurvedMetric>{W.metric, known, result});
}

void curved_longitudinal_abar(const LevelCells& level, const VectorPotential& W,
                              const Cells<double>& result) {
  store_curved_longitudinal("cttk::curved_abar", level, W, StoreTensor{result});
}

Sums<MomentumSums::count> curved_momentum_residual(const LevelCells& level, const VectorPotential& W,
                                                   const MomentumSource& source, const Sums<4>& offset,
                                                   const Cells<float>& r) {
  return with_order(W.order, [&](auto p) {
    return sum_in_stages<MomentumSums::count>(
        "cttk::curved_momentum_residual", level.extent,
        CurvedResidual<decltype(p)::value>{
            {level, W.unknowns, source, offset, r}, W.metric, {level.geometry.inverse_spacing()}});
  });
}

}  // namespace cttk
