#pragma once

#include <array>

#include "core/field/field.hpp"
#include "kernels/halo/boundary.hpp"

namespace cttk {

// What each component of a field does beyond each face of the box.
class BoundaryRules {
 public:
  BoundaryRules() = default;

  // For unknowns. An asymptotic face has d(r f)/dn = 0, imposed on a polynomial through `points` cells; an
  // extrapolating one has f = 0 (docs/method.md says why).
  static BoundaryRules conditions(const Domain& domain, const std::vector<Parity>& parities, int points,
                                  const Real3& centre);

  // For known data: beyond an open face, the polynomial through `points` cells.
  static BoundaryRules extrapolation(const Domain& domain, const std::vector<Parity>& parities, int points);

  const FaceRule* device_rules() const { return rules_.data(); }
  const FallOff& fall_off() const { return fall_off_; }

 private:
  BoundaryRules(const Domain& domain, const std::vector<Parity>& parities, const FaceRule& asymptotic,
                const FaceRule& extrapolating, const Real3& centre);

  DeviceList<FaceRule> rules_;
  FallOff fall_off_{};
};

// The ghosts of a level that lie beyond the box. Axes are filled in turn, which fills edges and corners too.
class BoundaryPlan {
 public:
  BoundaryPlan() = default;
  BoundaryPlan(const Level& level, int ghosts);

  template <class T>
  void run(const BoundaryRules& rules, const Field<T>& field) const {
    for (int axis = 0; axis < 3; ++axis)
      fill_beyond_faces(boxes_[axis].boxes(), axis, field.components(), rules.device_rules(), geometry_,
                        rules.fall_off(), field.cells());
  }

 private:
  std::array<DeviceList<GhostBox>, 3> boxes_;
  Geometry geometry_{};  // points into the level, which outlives the plan
};

}  // namespace cttk
