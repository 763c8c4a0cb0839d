// Moves a surface until its expansion vanishes.
#pragma once

#include "drivers/diagnostics/horizons/surface.hpp"

namespace cttk::horizons {

struct Relaxed {
  enum class Outcome {
    none,        // the surface shrank away, pinched off, or left the slice
    unresolved,  // there seems to be a horizon, but more harmonics did not settle it
    found
  };
  Outcome outcome = Outcome::none;
  Surface surface;
  double expansion = 0;  // the largest that is left, times the areal radius
};

// The surface flows inwards where light spreads and outwards where it is trapped, so it stops at the nearest
// horizon that is stable: trapped just inside, and not just outside. Harmonics are added until it settles.
Relaxed relax(const Slice& slice, const Surface& start);

}  // namespace cttk::horizons
