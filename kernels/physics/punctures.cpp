#include "kernels/physics/punctures.hpp"

#include "kernels/loop/loop.hpp"
#include "kernels/physics/background.hpp"

namespace cttk {

// A launch for each puncture keeps the loop over cells innermost, where it vectorises.
void store_puncture_fields(const LevelCells& level, const Puncture* punctures, int count,
                           const Cells<double>& psi, const Cells<double>& Abar) {
  const Geometry geometry = level.geometry;
  const double least_distance = least_distance_on(level);
  for (int p = 0; p < count; ++p) {
    const Puncture hole = punctures[p];
    const double earlier = p == 0 ? 0 : 1;
    for_each_cell(
        "cttk::punctures", level.extent, KOKKOS_LAMBDA(const Cell& cell) {
          const PunctureFields fields = puncture_fields(&hole, 1, geometry.position(cell), least_distance);
          psi(cell) = earlier * psi(cell) + fields.psi;
          store_tensor(Abar, cell, earlier * load_tensor(Abar, cell) + fields.Abar);
        });
  }
}

}  // namespace cttk
