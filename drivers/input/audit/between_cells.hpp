// The look between the cells, for a mesh whose levels are known.
#pragma once

#include <functional>

#include "core/mesh/domain.hpp"
#include "drivers/input/profiles/profile.hpp"

namespace cttk::input {

// So many uneven points along each side of a box of a level's cells.
PointGrid probes_in(const Domain& level, const Int3& first, const Int3& cells, int count);

// The words of a warning, if at a probe that `counts` the profile lies far outside its values at the cells
// around. Far is a share of `range`.
std::optional<std::string> hidden_between(const Domain& level, const Profile& profile,
                                          const PointGrid& probes, double range,
                                          const std::function<bool(const Real3&)>& counts);

}  // namespace cttk::input
