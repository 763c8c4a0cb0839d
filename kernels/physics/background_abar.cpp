#include "kernels/loop/heavy_loop.hpp"
#include "kernels/physics/background.hpp"
#include "kernels/stencil/jets.hpp"

namespace cttk {
namespace {

KOKKOS_INLINE_FUNCTION Symmetric<Jet<1>> tensor_jets(const JetDifferences& d, const Cells<double>& M,
                                                     const Cell& cell) {
  if (M.is_uniform()) return {};
  Jet<1> jets[6];
  for (int c = 0; c < 6; ++c) jets[c] = d.first(M.around(cell, c));
  return {jets[0], jets[1], jets[2], jets[3], jets[4], jets[5]};
}

CTTK_INLINE_ALL KOKKOS_INLINE_FUNCTION Symmetric<Jet<1>> closed_abar(const Holes& holes, const Real3& x) {
  return holes.abar(coordinates_at<1>(x));
}

}  // namespace

void complete_free_part(const LevelCells& level, const Holes& holes, const CurvedMetric& metric,
                        const Cells<double>& M, const Cells<double>& trace) {
  const double least_distance = least_distance_on(level);
  for_each_heavy_cell(
      "cttk::free_part", level.extent, KOKKOS_LAMBDA(const Cell& cell) {
        const Real3 x = holes.clear_of(level.geometry.position(cell), least_distance);
        const SymmetricTensor inverse = metric.inverse(cell);
        SymmetricTensor whole = load_tensor(M, cell), closed{};
        trace(cell) = contract(inverse, whole);
        for (int p = 0; p < holes.count; ++p) {
          if (!holes.within(p, x, holes.cut_radius)) continue;
          const SymmetricTensor own = holes.abar_of(p, x);
          closed = closed + own;
          if (holes.shapes[p].kerr != 0) {
            whole = whole + own;
            continue;
          }
          const Vec3<Jet<1>> V = holes.potential_of(p, coordinates_at<1>(x));
          whole = whole + symmetrised(Rows<double>{gradient_of(V[0]), gradient_of(V[1]), gradient_of(V[2])}) -
                  2.0 * combination(value_of(V), metric.Gamma(cell));
        }
        store_tensor(M, cell, whole - closed - (contract(inverse, whole) / 3) * inverted(inverse));
      });
}

void store_known_abar(const LevelCells& level, const Holes& holes, const CurvedMetric& metric,
                      const RegularTensor& M, const Cells<double>& Abar, const Cells<double>& divergence) {
  const JetDifferences d(M.order, level.geometry.inverse_spacing());
  const double least_distance = least_distance_on(level);
  for_each_heavy_cell(
      "cttk::known_abar", level.extent, KOKKOS_LAMBDA(const Cell& cell) {
        const Symmetric<Jet<1>> closed =
            closed_abar(holes, holes.clear_of(level.geometry.position(cell), least_distance));
        const Symmetric<Jet<1>> regular = tensor_jets(d, M.values, cell);
        const Symmetric<Jet<1>> A = closed + regular;
        store_tensor(Abar, cell, truncated(A));
        store_vector(divergence, cell,
                     covariant_divergence(metric.inverse(cell), metric.Gamma(cell), truncated(A),
                                          {partial(A, 0), partial(A, 1), partial(A, 2)}));
        double size = 0;
        for (int axis = 0; axis < 3; ++axis) size += square(partial(A, axis));
        divergence(cell, 3) = std::sqrt(size / 3);
      });
}

}  // namespace cttk
