// Mirrors that a problem has, although its box does not reflect.
#pragma once

#include "drivers/input/run_file.hpp"

namespace cttk {

// Looks along one axis for a plane between cells of level 0 in which the free data are their own mirror
// image: in the middle of an open axis, or anywhere in the first half of a periodic one. Returns how many
// cells lie below it, and gives the run's scalar fields their parities. The profiles are only sampled, so
// this may err.
//
// If only Abar^2 counts, holes may also have their mirror images' momenta and spins reversed.
std::optional<int> find_hidden_mirror(RunFile& run, int axis, bool only_abar_squared_counts);

}  // namespace cttk
