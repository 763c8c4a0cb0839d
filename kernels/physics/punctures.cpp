#include "kernels/physics/punctures.hpp"

#include "kernels/loop/loop.hpp"
#include "kernels/physics/background.hpp"

namespace cttk {

namespace {

// With their number a constant, the loop over cells is the innermost, and vectorises.
template <int Count, bool Add>
void store_fields_of(const LevelCells& level, const Puncture* punctures, const Cells<double>& psi,
                     const Cells<double>& Abar) {
  const Geometry geometry = level.geometry;
  const double least_distance = least_distance_on(level);
  const Puncture first = punctures[0], last = punctures[Count - 1];
  for_each_cell(
      "cttk::punctures", level.extent, KOKKOS_LAMBDA(const Cell& cell) {
        PunctureFields sum = puncture_fields(&first, 1, geometry.position(cell), least_distance);
        if (Count == 2) {
          const PunctureFields other = puncture_fields(&last, 1, geometry.position(cell), least_distance);
          sum = {sum.psi + other.psi, sum.Abar + other.Abar};
        }
        if (Add) sum = {sum.psi + psi(cell), sum.Abar + load_tensor(Abar, cell)};
        psi(cell) = sum.psi;
        store_tensor(Abar, cell, sum.Abar);
      });
}

}  // namespace

// Two to a trip through memory.
void store_puncture_fields(const LevelCells& level, const Puncture* punctures, int count,
                           const Cells<double>& psi, const Cells<double>& Abar) {
  const bool odd = count % 2 == 1;
  (odd ? store_fields_of<1, false> : store_fields_of<2, false>)(level, punctures, psi, Abar);
  for (int p = odd ? 1 : 2; p < count; p += 2) store_fields_of<2, true>(level, punctures + p, psi, Abar);
}

}  // namespace cttk
