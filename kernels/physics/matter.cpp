#include "kernels/physics/matter.hpp"

#include <array>

#include "kernels/loop/heavy_loop.hpp"
#include "kernels/loop/loop.hpp"

namespace cttk {
namespace {

template <int Order>
void add_scalar_field_on(const LevelCells& level, const ScalarCells& field, double weight,
                         const Cells<double>& kinetic, const Cells<double>& gradient,
                         const Cells<double>& S) {
  const Derivatives<Order> d{level.geometry.inverse_spacing()};
  for_each_cell(
      "cttk::scalar_field", level.extent, KOKKOS_LAMBDA(const Cell& cell) {
        const Real3 slope = d.gradient(field.phi.around(cell));
        const double Pi = field.Pi(cell);
        kinetic(cell) += 0.5 * weight * Pi * Pi;
        gradient(cell) += 0.5 * weight * dot(slope, field.metric.raised(cell, slope));
        store_vector(S, cell, S.vector(cell) - (weight * Pi) * slope);
      });
}

template <int Order>
void add_slope_on(const LevelCells& level, const Real3& a, const Cells<double>& phi,
                  const Cells<double>& to) {
  const Derivatives<Order> d{level.geometry.inverse_spacing()};
  for_each_cell(
      "cttk::slope", level.extent,
      KOKKOS_LAMBDA(const Cell& cell) { to(cell) += dot(a, d.gradient(phi.around(cell))); });
}

template <int Which>
void physical_matter_on(const Extent& extent, const ConformalFactor& psi, const MatterTerms& matter,
                        const Cells<double>& result) {
  for_each_cell(
      "cttk::physical_matter", extent, KOKKOS_LAMBDA(const Cell& cell) {
        const double psi2 = squared(psi(cell));
        const double psi_m2 = 1 / psi2;
        result(cell) = Which == 0 ? matter.rho(cell, psi_m2)
                                  : (psi_m2 * psi_m2 * psi_m2) * matter.psi6_S(cell, psi2)[(Which + 2) % 3];
      });
}

}  // namespace

void add_scalar_field(const LevelCells& level, int order, const ScalarCells& field, double weight,
                      const Cells<double>& kinetic, const Cells<double>& gradient, const Cells<double>& S) {
  if (order == 8) return add_scalar_field_on<8>(level, field, weight, kinetic, gradient, S);
  with_order(order, [&](auto p) {
    add_scalar_field_on<decltype(p)::value>(level, field, weight, kinetic, gradient, S);
  });
}

void add_slope(const LevelCells& level, int order, const Real3& a, const Cells<double>& phi,
               const Cells<double>& to) {
  with_order(order, [&](auto p) { add_slope_on<decltype(p)::value>(level, a, phi, to); });
}

void add_perfect_fluid(const Extent& extent, const CurvedMetric& metric, const Cells<double>& state,
                       const Cells<double>& rho, const Cells<double>& S) {
  const bool flat = is_flat(metric);
  for_each_heavy_cell(
      "cttk::perfect_fluid", extent, KOKKOS_LAMBDA(const Cell& cell) {
        const Real3 v{state(cell, 2), state(cell, 3), state(cell, 4)};
        const double inertia = (state(cell, 0) + state(cell, 1)) / (1 - dot(v, v));
        rho(cell) += state(cell, 0) + inertia * dot(v, v);  // the same, without the cancellation of p
        const Real3 lowered =
            flat || inertia == 0 ? v : contract(square_root(inverted(metric.inverse(cell))), v);
        store_vector(S, cell, S.vector(cell) + inertia * lowered);
      });
}

void physical_matter(const Extent& extent, const ConformalFactor& psi, const MatterTerms& matter, int which,
                     const Cells<double>& result) {
  constexpr std::array kernels{physical_matter_on<0>, physical_matter_on<1>, physical_matter_on<2>,
                               physical_matter_on<3>};
  kernels.at(which)(extent, psi, matter, result);
}

void scale_by_metric(const Extent& extent, const CurvedMetric& metric, const Cells<double>& f) {
  if (is_flat(metric)) return;
  for_each_cell(
      "cttk::scale_by_metric", extent,
      KOKKOS_LAMBDA(const Cell& cell) { f(cell) *= metric.root_determinant(cell); });
}

void scale_by_volume(const Extent& extent, const ConformalFactor& psi, bool divide, const Cells<double>& f) {
  for_each_cell(
      "cttk::scale_by_volume", extent, KOKKOS_LAMBDA(const Cell& cell) {
        const double psi6 = squared(psi(cell) * psi(cell) * psi(cell));
        f(cell) *= divide ? 1 / psi6 : psi6;
      });
}

}  // namespace cttk
