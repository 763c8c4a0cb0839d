#pragma once

#include "drivers/free_data/matter/kinds.hpp"

namespace cttk {

// All the matter of a run, on the mesh.
struct Matter {
  std::vector<ScalarField> scalars;
  Sources sources;
};

Matter sample_matter(const Discretisation& grid, const MatterInput& input, bool rescaled, Report& report);

}  // namespace cttk
