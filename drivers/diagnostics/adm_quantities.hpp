#pragma once

#include "kernels/base/vec3.hpp"

namespace cttk {

// Of the whole space, mirror images included; angular momentum is about the origin of the coordinates.
struct AdmQuantities {
  double mass = 0;
  Real3 momentum{};
  Real3 angular_momentum{};
};

}  // namespace cttk
