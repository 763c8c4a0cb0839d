#pragma once

#include <vector>

#include "kernels/physics/bowen_york.hpp"

namespace cttk {

// Of the whole space, mirror images included; angular momentum is about the origin of the coordinates.
struct AdmQuantities {
  double mass = 0;
  Real3 momentum{};
  Real3 angular_momentum{};
};

inline void add_own_momenta(const std::vector<Puncture>& holes, AdmQuantities& adm) {
  for (const Puncture& hole : holes) {
    adm.momentum = adm.momentum + hole.momentum;
    adm.angular_momentum = adm.angular_momentum + hole.spin + cross(hole.position, hole.momentum);
  }
}

}  // namespace cttk
