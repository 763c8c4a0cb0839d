#pragma once

#include "drivers/free_data/background.hpp"

namespace cttk {

// Whether the holes and the geometry put a source into the momentum constraint.
bool geometry_sources_W(const RunFile& run);

// Whether the run gives a K that varies: as a profile, as the free curvature's trace, or by moving a Kerr
// hole.
bool gives_varying_K(const RunFile& run);

// Sets the whole background from the run's geometry and these holes. Collective.
void sample_background(const Discretisation& grid, const RunFile& run, const std::vector<Puncture>& holes,
                       bool with_connection, Background& background, Report& report);

}  // namespace cttk
