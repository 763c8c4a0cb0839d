// The copies of the holes that reflective and periodic faces make.
#pragma once

#include "drivers/input/run_file.hpp"

namespace cttk {

// Momentum is a vector, and spin an axial one.
Puncture mirrored(Puncture hole, int axis, double plane);

struct PunctureImage {
  Puncture hole;
  std::size_t original;
};

// The given punctures in order, then their images: all those along open axes, and along closed ones those
// that are nearer to the box than `reach`.
std::vector<PunctureImage> with_images(const Domain& domain, const std::vector<Puncture>& punctures,
                                       double reach);

// 1, halved for each mirror on which the point lies.
double share_in_box(const Domain& domain, const Real3& position);

// Where the holes' fields end, so that none meets its own periodic image: half the shortest period, or half
// the mean distance between holes if that is less. 0 in an isolated box, where they do not end.
double cut_radius(const Domain& domain, const std::vector<PunctureInput>& punctures);

}  // namespace cttk
