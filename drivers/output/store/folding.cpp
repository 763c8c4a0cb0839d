#include "drivers/output/store/folding.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/parallel/errors.hpp"

namespace cttk {
namespace {

[[noreturn]] void refuse(const Real3& point, const std::string& reason) {
  throw BadInput(fmt::format("the point ({}, {}, {}) {}", point[0], point[1], point[2], reason));
}

double positive_remainder(double x, double period) {
  const double remainder = std::fmod(x, period);
  return remainder < 0 ? remainder + period : remainder;
}

}  // namespace

FoldedPoint fold(const Domain& domain, const Real3& point, bool allow_beyond_open_faces) {
  FoldedPoint folded{point, {}};
  for (int axis = 0; axis < 3; ++axis) {
    double& x = folded.position[axis];
    const double lower = domain.lower[axis];
    const double upper = domain.upper[axis];
    if (x >= lower && x <= upper) continue;
    if (!std::isfinite(x)) refuse(point, "is not finite");

    if (domain.periodic(axis)) {
      x = lower + positive_remainder(x - lower, upper - lower);
    } else {
      // Two mirrors that face each other repeat the box and its image.
      if (!domain.open(axis)) x = lower + positive_remainder(x - lower, 2 * (upper - lower));
      const int side = x < lower ? 0 : 1;
      if ((x < lower || x > upper) && domain.faces[axis][side] == Face::reflective) {
        x = 2 * domain.face_position(axis, side) - x;
        folded.mirroring.axes |= 1U << axis;
      }
    }
    if (domain.open(axis) && allow_beyond_open_faces) continue;

    const double round_off = 1e-12 * std::max(std::abs(lower), std::abs(upper));
    if (x < lower - round_off || x > upper + round_off) {
      refuse(point,
             fmt::format("is outside the domain, where {} runs from {} to {}", "xyz"[axis], lower, upper));
    }
    x = std::clamp(x, lower, upper);
  }
  return folded;
}

}  // namespace cttk
