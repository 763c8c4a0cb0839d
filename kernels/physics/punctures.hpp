#pragma once

#include "kernels/physics/bowen_york.hpp"
#include "kernels/physics/variables.hpp"

namespace cttk {

// Stores sum m / (2r) and the six components of Bowen and York's Abar. In flat and open space these solve
// their equations exactly, and are all of the background. There must be at least one puncture.
void store_puncture_fields(const LevelCells& level, const Puncture* punctures, int count,
                           const Cells<double>& psi, const Cells<double>& Abar);

}  // namespace cttk
