#pragma once

#include <functional>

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

// The ghosts of a level or a batch that lie beyond the box, at its edges and corners too.
class BoundaryPlan {
 public:
  // Given a level's number in the batch and a block's in the layout, whether its ghosts will be read.
  using Wanted = std::function<bool(int level, int block)>;

  BoundaryPlan(const Batch& batch, int ghosts, const Wanted& wanted = {});

  template <class T>
  void run(const BoundaryRules& rules, const Field<T>& field) const {
    fill_beyond_faces(boxes_.boxes(), field.components(), rules.device_rules(), batch_.geometry(),
                      rules.fall_off(), field.cells());
  }

 private:
  Batch batch_;
  DeviceList<GhostBox> boxes_;
};

}  // namespace cttk
