#include "kernels/physics/abar.hpp"

#include "kernels/physics/abar_stores.hpp"
#include "kernels/physics/carried.hpp"
#include "kernels/physics/curved_momentum.hpp"

namespace cttk {
namespace {

template <int Order>
KOKKOS_FORCEINLINE_FUNCTION SymmetricTensor hessian(const Derivatives<Order>& d, const Stencil<double>& f) {
  return {d.template second<0, 0>(f), d.template second<0, 1>(f), d.template second<0, 2>(f),
          d.template second<1, 1>(f), d.template second<1, 2>(f), d.template second<2, 2>(f)};
}

// The splits go to Abar in one step, by second derivatives: differencing a stored W would lose an order at
// interfaces. With (D V)_ij = d_i V_j + d_j V_i, Abar is the trace-free part of
//   direct       D W
//   noncompact   D V + 2 d_i d_j U
//   compact      (3/4) D V - (1/4) (d_i d_j U + x^k d_i d_j V_k)
template <int Order, Ansatz ansatz, class Store>
struct Longitudinal {
  // A stage adds one Hessian: U's, and then those of V.
  static constexpr int stages = ansatz == Ansatz::direct ? 0 : ansatz == Ansatz::noncompact ? 1 : 4;
  static constexpr int carried = stages == 0 ? 0 : 6;

  Geometry geometry;
  Real3 centre;
  Derivatives<Order> first_d;
  Cells<double> V;
  Store store;

  template <int Stage>
  KOKKOS_FORCEINLINE_FUNCTION void stage(const Cell& cell, const Carry& carry) const {
    const Derivatives<Order> d = first_d.at(geometry, cell);
    if constexpr (Stage == 0) {
      put(carry, 0, hessian(d, V.around(cell, 3)));
    } else {
      const double x_k = geometry.position(cell)[Stage - 1] - centre[Stage - 1];
      put(carry, 0, tensor_in(carry, 0) + x_k * hessian(d, V.around(cell, Stage - 1)));
    }
  }

  KOKKOS_FORCEINLINE_FUNCTION void finish(const Cell& cell, [[maybe_unused]] const Carry& carry) const {
    const Derivatives<Order> d = first_d.at(geometry, cell);
    const Real3 x = d.gradient(V.around(cell, 0));
    const Real3 y = d.gradient(V.around(cell, 1));
    const Real3 z = d.gradient(V.around(cell, 2));
    SymmetricTensor sum{2 * x[0], x[1] + y[0], x[2] + z[0], 2 * y[1], y[2] + z[1], 2 * z[2]};
    if constexpr (ansatz == Ansatz::noncompact) sum = sum + 2 * tensor_in(carry, 0);
    if constexpr (ansatz == Ansatz::compact) sum = 0.75 * sum + -0.25 * tensor_in(carry, 0);
    store(cell, trace_free(sum));
  }
};

template <class Store>
void store_longitudinal(const char* label, const LevelCells& level, const VectorPotential& W,
                        const Store& store) {
  with_form(W, [&](auto order, auto ansatz) {
    for_each_in_stages(
        label, level.extent,
        Longitudinal<decltype(order)::value, decltype(ansatz)::value, Store>{
            level.geometry, level.centre, {level.geometry.inverse_spacing()}, W.unknowns, store});
  });
}

template <int Order>
void square_of_W_on(const LevelCells& level, const Cells<double>& W, const Cells<double>& result) {
  const Derivatives<Order> d{level.geometry.inverse_spacing()};
  for_each_cell(
      "cttk::abar_squared_of_W", level.extent, KOKKOS_LAMBDA(const Cell& cell) {
        result(cell) = abar_squared_of(d.at(level.geometry, cell), W, cell);
      });
}

void square_of_known(const Extent& extent, const Cells<double>& known, const Cells<double>& result) {
  for_each_cell(
      "cttk::abar_squared_of_known", extent,
      KOKKOS_LAMBDA(const Cell& cell) { result(cell) = square(load_tensor(known, cell)); });
}

}  // namespace

void abar_squared(const LevelCells& level, const VectorPotential& W, const Cells<double>& known,
                  const Cells<double>& result) {
  if (!is_flat(W.metric)) return curved_abar_squared(level, W, known, result);
  if (W.unknowns.is_uniform()) return square_of_known(level.extent, known, result);
  if (is_of_W_alone(W, known))
    return with_order(W.order,
                      [&](auto p) { square_of_W_on<decltype(p)::value>(level, W.unknowns, result); });
  store_longitudinal("cttk::abar_squared", level, W, StoreSquare<FlatMetric>{{}, known, result});
}

void longitudinal_abar(const LevelCells& level, const VectorPotential& W, const Cells<double>& result) {
  if (!is_flat(W.metric)) return curved_longitudinal_abar(level, W, result);
  store_longitudinal("cttk::abar", level, W, StoreTensor{result});
}

}  // namespace cttk
