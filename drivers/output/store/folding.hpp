#pragma once

#include "core/mesh/domain.hpp"

namespace cttk {

struct Mirroring {
  unsigned axes = 0;  // bit a is set after an odd number of reflections along axis a

  // The factor that these reflections give a quantity.
  double sign(const Parity& parity) const {
    int product = 1;
    for (int axis = 0; axis < 3; ++axis) product *= (axes >> axis & 1U) != 0 ? parity[axis] : 1;
    return product;
  }
};

// A point, brought into the box through periodic and reflective faces.
struct FoldedPoint {
  Real3 position;
  Mirroring mirroring;
};

// Throws BadInput if the point is not finite, or lies beyond an open face and that is not allowed.
FoldedPoint fold(const Domain& domain, const Real3& point, bool allow_beyond_open_faces = false);

}  // namespace cttk
