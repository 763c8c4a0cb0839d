#include "kernels/loop/heavy_loop.hpp"
#include "kernels/physics/background.hpp"
#include "kernels/physics/kerr_boost.hpp"

namespace cttk {

void add_boosts(const LevelCells& level, const Holes& holes, const Cells<double>& h, const Cells<double>& M,
                const Cells<double>& K) {
  const double least_distance = least_distance_on(level);
  for_each_heavy_cell(
      "cttk::boost", level.extent, KOKKOS_LAMBDA(const Cell& cell) {
        const Real3 x = holes.clear_of(level.geometry.position(cell), least_distance);
        for (int p = 0; p < holes.count; ++p) {
          const Puncture& hole = holes.punctures[p];
          if (holes.shapes[p].kerr == 0 || hole.momentum == Real3{}) continue;
          const double s = holes.shapes[p].ambient, fade = holes.fade(p, x);
          const BoostTerms terms =
              boost_terms(holes.kerr(p), (1 / (hole.bare_mass * s)) * hole.momentum, x - hole.position);
          store_tensor(h, cell, load_tensor(h, cell) + fade * terms.h);
          store_tensor(M, cell, load_tensor(M, cell) + (fade * s * s) * terms.Abar);
          K(cell) += fade * terms.K / s;
        }
      });
}

}  // namespace cttk
