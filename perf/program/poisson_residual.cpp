#include "perf/program/poisson_residual.hpp"

#include "kernels/loop/loop.hpp"
#include "kernels/stencil/derivatives.hpp"

namespace cttk {
namespace {

template <int Order>
double residual_on(const Extent& extent, const Geometry& geometry, const Cells<float>& weight,
                   const Cells<double>& u, const Cells<double>& f, const Cells<float>& r) {
  const Derivatives<Order> d{geometry.inverse_spacing()};
  return sum_over_cells<1>("cttk::poisson_residual", extent,
                           KOKKOS_LAMBDA(const Cell& cell) {
                             const double h = geometry.spacing_at(cell)[0];
                             const double residual = f(cell) - d.at(geometry, cell).laplacian(u.around(cell));
                             r(cell) = static_cast<float>(h * h * residual);
                             return Sums<1>{weight(cell) * residual * residual};
                           },
                           {{u, Order / 2}, f, r})[0];
}

}  // namespace

double poisson_residual(const Extent& extent, const Geometry& geometry, int order, const Cells<float>& weight,
                        const Cells<double>& u, const Cells<double>& f, const Cells<float>& r) {
  return with_order(
      order, [&](auto p) { return residual_on<decltype(p)::value>(extent, geometry, weight, u, f, r); });
}

}  // namespace cttk
