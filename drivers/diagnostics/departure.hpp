#pragma once

#include "drivers/systems/state.hpp"

namespace cttk {

// How far a solve has moved from the metric and the curvature that it was given.
struct Departure {
  double metric;     // the greatest relative change of g_ij
  double curvature;  // the root mean square of W's part of Abar, over that of all of it
};

// Collective.
Departure measure_departure(const State& state);

// The root mean square of the whole Abar, or of W's part. Collective.
double abar_size(const State& state, bool with_known_part);

}  // namespace cttk
