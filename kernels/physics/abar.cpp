#include "kernels/physics/abar.hpp"

#include "kernels/loop/in_turn.hpp"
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
template <int Order, Ansatz ansatz>
KOKKOS_FORCEINLINE_FUNCTION SymmetricTensor longitudinal(const LevelCells& level, const Derivatives<Order>& d,
                                                         const Cells<double>& V, const Cell& cell) {
  const Real3 x = d.gradient(V.around(cell, 0));
  const Real3 y = d.gradient(V.around(cell, 1));
  const Real3 z = d.gradient(V.around(cell, 2));
  SymmetricTensor sum{2 * x[0], x[1] + y[0], x[2] + z[0], 2 * y[1], y[2] + z[1], 2 * z[2]};
  if constexpr (ansatz == Ansatz::noncompact) sum = sum + 2 * hessian(d, V.around(cell, 3));
  if constexpr (ansatz == Ansatz::compact) {
    const Real3 position = level.geometry.position(cell) - level.centre;
    SymmetricTensor second = hessian(d, V.around(cell, 3));
    CTTK_IN_TURN
    for (int k = 0; k < 3; ++k) {
      const double x_k = k == 0 ? position[0] : k == 1 ? position[1] : position[2];  // keeps it in registers
      second = second + x_k * hessian(d, V.around(cell, k));
    }
    sum = 0.75 * sum + -0.25 * second;
  }
  return trace_free(sum);
}

template <int Order, Ansatz ansatz>
void square_on(const LevelCells& level, const Cells<double>& W, const Cells<double>& known,
               const Cells<double>& result) {
  const Derivatives<Order> d{level.geometry.inverse_spacing()};
  for_each_cell(
      "cttk::abar_squared", level.extent, KOKKOS_LAMBDA(const Cell& cell) {
        result(cell) = square(load_tensor(known, cell) +
                              longitudinal<Order, ansatz>(level, d.at(level.geometry, cell), W, cell));
      });
}

// With no known part and W itself:  Abar^2 = 2 (the off-diagonal terms)^2 + (4/3) (the differences of d_i
// W_i)^2
template <int Order>
void square_of_W_on(const LevelCells& level, const Cells<double>& W, const Cells<double>& result) {
  const Derivatives<Order> first_d{level.geometry.inverse_spacing()};
  for_each_cell(
      "cttk::abar_squared_of_W", level.extent, KOKKOS_LAMBDA(const Cell& cell) {
        const Derivatives<Order> d = first_d.at(level.geometry, cell);
        const Real3 x = d.gradient(W.around(cell, 0)), y = d.gradient(W.around(cell, 1)),
                    z = d.gradient(W.around(cell, 2));
        result(cell) = 2 * (squared(x[1] + y[0]) + squared(x[2] + z[0]) + squared(y[2] + z[1])) +
                       4.0 / 3 * (squared(x[0] - y[1]) + squared(y[1] - z[2]) + squared(z[2] - x[0]));
      });
}

void square_of_known(const Extent& extent, const Cells<double>& known, const Cells<double>& result) {
  for_each_cell(
      "cttk::abar_squared_of_known", extent,
      KOKKOS_LAMBDA(const Cell& cell) { result(cell) = square(load_tensor(known, cell)); });
}

template <int Order, Ansatz ansatz>
void store_on(const LevelCells& level, const Cells<double>& W, const Cells<double>& result) {
  const Derivatives<Order> d{level.geometry.inverse_spacing()};
  for_each_cell(
      "cttk::abar", level.extent, KOKKOS_LAMBDA(const Cell& cell) {
        store_tensor(result, cell, longitudinal<Order, ansatz>(level, d, W, cell));
      });
}

}  // namespace

void abar_squared(const LevelCells& level, const VectorPotential& W, const Cells<double>& known,
                  const Cells<double>& result) {
  if (!is_flat(W.metric)) return curved_abar_squared(level, W, known, result);
  if (W.unknowns.is_uniform()) return square_of_known(level.extent, known, result);
  if (known.is_uniform() && W.ansatz == Ansatz::direct)
    return with_order(W.order,
                      [&](auto p) { square_of_W_on<decltype(p)::value>(level, W.unknowns, result); });
  with_form(W, [&](auto order, auto ansatz) {
    square_on<decltype(order)::value, decltype(ansatz)::value>(level, W.unknowns, known, result);
  });
}

void longitudinal_abar(const LevelCells& level, const VectorPotential& W, const Cells<double>& result) {
  if (!is_flat(W.metric)) return curved_longitudinal_abar(level, W, result);
  with_form(W, [&](auto order, auto ansatz) {
    store_on<decltype(order)::value, decltype(ansatz)::value>(level, W.unknowns, result);
  });
}

}  // namespace cttk
