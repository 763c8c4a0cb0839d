// The columns that stars add to a sample, after the scalar fields'. The vectors have their indices up.
#pragma once

#include <array>

namespace cttk {

constexpr std::array<const char*, 6> fluid_column_names{
    "rest_density", "pressure", "specific_internal_energy", "vx", "vy", "vz"};
constexpr std::array<const char*, 3> shift_column_names{"shift_x", "shift_y", "shift_z"};

}  // namespace cttk
