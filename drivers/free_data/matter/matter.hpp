#pragma once

#include "drivers/free_data/matter/kinds.hpp"

namespace cttk {

// All the matter of a run, on the mesh.
struct Matter {
  std::vector<ScalarField> scalars;
  Sources sources;
  Real3 momentum_shift{};  // the sum of the shifts below
};

// Adds every kind to `matter`.
void sample_matter(const MatterSetting& setting, const MatterInput& input, Matter& matter);

// Pi += a^j d_j phi, in every scalar field.
void shift_momenta(const Discretisation& grid, const Background& background, const Real3& a, Matter& matter);

}  // namespace cttk
