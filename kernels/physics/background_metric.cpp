#include <limits>

#include "kernels/loop/heavy_loop.hpp"
#include "kernels/physics/background.hpp"
#include "kernels/stencil/jets.hpp"

namespace cttk {
namespace {

KOKKOS_INLINE_FUNCTION Symmetric<Jet<2>> metric_jets(const JetDifferences& d, const Cells<double>& h,
                                                     const Cell& cell) {
  if (h.is_uniform()) return {};
  Jet<2> jets[6];
  for (int c = 0; c < 6; ++c) jets[c] = d.second(h.around(cell, c));
  return {jets[0], jets[1], jets[2], jets[3], jets[4], jets[5]};
}

CTTK_INLINE_ALL KOKKOS_INLINE_FUNCTION CurvedPoint curved_point(const Symmetric<Jet<2>>& g) {
  return CurvedPoint(g);
}

KOKKOS_INLINE_FUNCTION double linear_ricci(const Symmetric<Jet<2>>& h) {
  return h.xx.second(0, 0) + h.yy.second(1, 1) + h.zz.second(2, 2) +
         2 * (h.xy.second(0, 1) + h.xz.second(0, 2) + h.yz.second(1, 2)) - hessian_of(h.trace()).trace();
}

KOKKOS_INLINE_FUNCTION void store_connection(const CurvedPoint& point, const SymmetricTensor& ricci,
                                             const Cells<double>& connection, const Cell& cell) {
  const Rows<double> Z = point.constant_response(ricci);
  for (int k = 0; k < 3; ++k) {
    store_tensor(connection, cell, point.Gamma[k], 6 * k);
    store_vector(connection, cell, Z[k], CurvedMetric::first_Z + 3 * k);
  }
}

}  // namespace

void store_metric(const LevelCells& level, const Holes& holes, const RegularTensor& h,
                  const CurvedMetric& metric, const Cells<double>& psi, const Cells<double>& bend) {
  const JetDifferences d(h.order, level.geometry.inverse_spacing());
  const double least_distance = least_distance_on(level);
  const bool flat = is_flat(metric);
  const double undefined = std::numeric_limits<double>::quiet_NaN();
  for_each_heavy_cell(
      "cttk::metric", level.extent, KOKKOS_LAMBDA(const Cell& cell) {
        const ClosedMetric<Jet<2>> closed =
            holes.metric(coordinates_at<2>(holes.clear_of(level.geometry.position(cell), least_distance)));
        const SymmetricTensor hessian = hessian_of(closed.psi);
        psi(cell) = value_of(closed.psi);
        double laplacian = hessian.trace(), R_term = 0;
        double size = least_relative_term * std::sqrt(square(hessian));
        if (!flat) {
          const Symmetric<Jet<2>> regular = metric_jets(d, h.values, cell);
          const Symmetric<Jet<2>> g = plus_delta(regular + closed.h, 1.0);
          const CurvedPoint point = curved_point(g);
          const SymmetricTensor ricci = point.ricci();
          const Real3 mean_Gamma = contracted(point.inverse, point.Gamma);
          const double R = contract(point.inverse, ricci);
          store_tensor(metric.terms, cell, plus_delta(point.inverse, -1.0));
          store_vector(metric.terms, cell, mean_Gamma, CurvedMetric::first_Gamma);
          metric.terms(cell, CurvedMetric::ricci) = R;
          if (!metric.connection.is_uniform()) store_connection(point, ricci, metric.connection, cell);
          laplacian = contract(point.inverse, hessian) - dot(mean_Gamma, gradient_of(closed.psi));
          R_term = least_minor(truncated(truncated(g))) > 0 ? R * (1 + psi(cell)) / 8 : undefined;
          size += point.ricci_terms() * (1 + psi(cell)) / 8;
          bend(cell, BendTerms::linear_ricci) = linear_ricci(regular);
        }
        bend(cell, BendTerms::value) = laplacian - R_term;
        bend(cell, BendTerms::size) = size + std::fabs(laplacian);
      });
}

void store_conductivity(const Extent& extent, const CurvedMetric& metric, const Cells<float>& a) {
  for_each_heavy_cell(
      "cttk::conductivity", extent, KOKKOS_LAMBDA(const Cell& cell) {
        const SymmetricTensor g = metric.root_determinant(cell) * metric.inverse(cell);
        for (int i = 0; i < 3; ++i)
          for (int j = i; j < 3; ++j) a(cell, pair_index(i, j)) = static_cast<float>(g.row(i)[j]);
      });
}

void store_expansion_shape(const LevelCells& level, const Holes& holes, const Real3& tilt,
                           const Cells<double>& shape) {
  for_each_heavy_cell(
      "cttk::expansion_shape", level.extent, KOKKOS_LAMBDA(const Cell& cell) {
        const Real3 x = level.geometry.position(cell);
        double lean = 0;
        for (int p = 0; p < holes.count; ++p)
          if (holes.within(p, x, holes.cut_radius))
            lean += holes.cut(p, x) * dot(tilt, x - holes.punctures[p].position) / holes.cut_radius;
        shape(cell) = squared(holes.mask(x, holes.cut_radius) * std::exp(lean));
      });
}

}  // namespace cttk
