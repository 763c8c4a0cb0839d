// What abar.hpp and momentum.hpp declare, on a curved metric. Call those instead.
#pragma once

#include "kernels/physics/momentum.hpp"

namespace cttk {

void curved_abar_squared(const LevelCells& level, const VectorPotential& W, const Cells<double>& known,
                         const Cells<double>& result);

void curved_longitudinal_abar(const LevelCells& level, const VectorPotential& W, const Cells<double>& result);

Sums<MomentumSums::count> curved_momentum_residual(const LevelCells& level, const VectorPotential& W,
                                                   const MomentumSource& source, const Sums<4>& offset,
                                                   const Cells<float>& r);

}  // namespace cttk
