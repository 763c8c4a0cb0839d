#pragma once

#include "core/mesh/domain.hpp"

namespace cttk {

// A point, brought into the box through periodic and reflective faces.
struct FoldedPoint {
  Real3 position;
  unsigned mirrored;  // bit a is set if it was reflected an odd number of times along axis a

  // The factor that carries a quantity from `position` back to the original point.
  double sign(const Parity& parity) const {
    int product = 1;
    for (int axis = 0; axis < 3; ++axis) product *= (mirrored >> axis & 1U) != 0 ? parity[axis] : 1;
    return product;
  }
};

// Throws BadInput if the point is not finite, or lies beyond an open face and that is not allowed.
FoldedPoint fold(const Domain& domain, const Real3& point, bool allow_beyond_open_faces = false);

}  // namespace cttk
