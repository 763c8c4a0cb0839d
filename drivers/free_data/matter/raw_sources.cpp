// rho and S_i, as they stand.
#include "drivers/free_data/matter/kinds.hpp"
#include "kernels/vector/pointwise.hpp"

namespace cttk {

void add_raw_sources(const MatterSetting& setting, const RawInput& raw, Sources& sources) {
  const Discretisation& grid = setting.grid;
  const MeshField<double> values = grid.ghosted_field("raw_source");
  const auto add = [&](const Input& input, const Parity& parity, const MeshField<double>& term) {
    sample(grid, input, parity, values, setting.report);
    setting.weigh(values);
    for (int l = 0; l < grid.levels(); ++l)
      add_scaled(grid.cells(l).extent, term[l].cells(), 1, values[l].cells());
  };
  add(raw.rho, even_parity, sources.other_energy());
  for (int axis = 0; axis < 3; ++axis) add(raw.S[axis], vector_parity(axis), part(sources.momentum(), axis));
}

}  // namespace cttk
