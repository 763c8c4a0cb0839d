#include "kernels/physics/adm_densities.hpp"

#include "kernels/loop/heavy_loop.hpp"
#include "kernels/loop/loop.hpp"
#include "kernels/stencil/jets.hpp"

namespace cttk {

void store_flux_divergences(const LevelCells& level, int order, const Holes& holes, double mask_radius,
                            const FluxCells& slice, const Cells<double>& result) {
  const JetDifferences d(order, level.geometry.inverse_spacing());
  for_each_heavy_cell(
      "cttk::adm_flux", level.extent, KOKKOS_LAMBDA(const Cell& cell) {
        const Real3 x = level.geometry.position(cell);
        const Jet<1> mask = holes.mask(coordinates_at<1>(x), mask_radius);
        const Jet<1> K = d.first(slice.K.around(cell));
        const double volume = slice.metric.root_determinant(cell);
        const SymmetricTensor A = load_tensor(slice.known_Abar, cell) + load_tensor(slice.W_Abar, cell);
        const Connection<double> Gamma = slice.metric.Gamma(cell);

        Real3 linear = volume * (value_of(mask) * slice.src.vector(cell) +
                                 contract(A, slice.metric.raised(cell, gradient_of(mask)))) -
                       (2.0 / 3) * gradient_of(mask * K);
        const PunctureFields flat =
            puncture_fields(holes.punctures, holes.count, x, level.geometry.spacing[0]);
        linear = linear - contract(flat.Abar, gradient_of(mask));
        Rows<double> mixed{};  // [k][j] is the masked sqrt(gbar) Abar^j_k
        for (int k = 0; k < 3; ++k) {
          mixed[k] = (value_of(mask) * volume) * slice.metric.raised(cell, A.row(k));
          linear = linear + contract(Gamma[k], mixed[k]);
        }
        const Real3 twist{mixed[2][1] - mixed[1][2], mixed[0][2] - mixed[2][0], mixed[1][0] - mixed[0][1]};
        store_vector(result, cell, (1 / (8 * pi)) * linear);
        store_vector(result, cell, (1 / (8 * pi)) * (cross(x - level.centre, linear) + twist), 3);
      });
}

// Along rays from the centre, each piece dA of the face stands for the volume (x . normal) dA.
double tail_beyond_face(const LevelCells& level, int axis, double face, const Cells<double>& density) {
  const Real3& h = level.geometry.spacing;
  const double spacing = h[axis];
  const Real3 normal{axis == 0 ? 1.0 : 0.0, axis == 1 ? 1.0 : 0.0, axis == 2 ? 1.0 : 0.0};
  const double reach = face - level.centre[axis];
  return sum_over_cells<1>(
             "cttk::adm_tail", level.extent,
             KOKKOS_LAMBDA(const Cell& cell) {
               const Real3 x = level.geometry.position(cell) - level.centre;
               const double gap = reach - dot(normal, x);
               const Real3 on_face = x + gap * normal;
               const double weight =
                   std::fabs(gap) < spacing ? squared(dot(x, x) / dot(on_face, on_face)) : 0;
               return Sums<1>{level.weight(cell) * weight * density(cell)};
             })[0] *
         std::fabs(reach) / spacing;
}

}  // namespace cttk
