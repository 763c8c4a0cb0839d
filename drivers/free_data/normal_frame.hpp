#pragma once

#include "core/mesh/domain.hpp"
#include "drivers/input/profiles/profile.hpp"
#include "kernels/physics/hole_frame.hpp"

namespace cttk {

// Riemann's normal coordinates of a metric about a point, to third order, from differences with this spacing.
// Their axes are those of the metric's symmetric root, and their radius is at most `reach`.
HoleFrame normal_frame(const std::array<Input, 6>& metric, const Domain& domain, const Real3& point,
                       const Real3& spacing, double reach);

}  // namespace cttk
