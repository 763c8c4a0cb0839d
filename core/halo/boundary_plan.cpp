#include "core/halo/boundary_plan.hpp"

#include <algorithm>

#include "kernels/base/lagrange.hpp"

namespace cttk {
namespace {

FaceRule mirror(double sign) {
  FaceRule rule{};
  for (int ghost = 0; ghost < max_boundary_ghosts; ++ghost) {
    rule.first[ghost] = ghost;
    rule.end[ghost] = ghost + 1;
    rule.weights[ghost][ghost] = sign;
  }
  return rule;
}

FaceRule polynomial(int points) {
  FaceRule rule{};
  for (int ghost = 0; ghost < max_boundary_ghosts; ++ghost) {
    rule.end[ghost] = points;
    for (int m = 0; m < points; ++m) rule.weights[ghost][m] = lagrange_weight(points, m, -1 - ghost);
  }
  return rule;
}

// To the polynomial through the cells 0 ... points - 1 add the multiple of prod (x - m) that levels it at the
// face, x = -1/2. Logarithmic derivatives give both slopes there.
FaceRule level_at_face(int points) {
  constexpr double face = -0.5;
  double log_slope = 0;
  for (int m = 0; m < points; ++m) log_slope += 1 / (face - m);
  FaceRule rule = polynomial(points);
  for (int ghost = 0; ghost < max_boundary_ghosts; ++ghost) {
    double growth = 1;
    for (int m = 0; m < points; ++m) growth *= (-1 - ghost - m) / (face - m);
    for (int m = 0; m < points; ++m)
      rule.weights[ghost][m] -=
          growth * lagrange_weight(points, m, face) * (log_slope - 1 / (face - m)) / log_slope;
  }
  return rule;
}

}  // namespace

BoundaryRules::BoundaryRules(const Domain& domain, const std::vector<Parity>& parities,
                             const FaceRule& asymptotic, const FaceRule& extrapolating, const Real3& centre)
    : fall_off_{centre, {}} {
  std::vector<FaceRule> rules;
  for (const Parity& parity : parities) {
    for (int axis = 0; axis < 3; ++axis) {
      fall_off_.counts[axis] = domain.open(axis) ? 1 : 0;
      for (const Face face : domain.faces[axis])
        rules.push_back(!is_open(face)             ? mirror(parity[axis])
                        : face == Face::asymptotic ? asymptotic
                                                   : extrapolating);
    }
  }
  rules_ = DeviceList<FaceRule>("boundary_rules", rules);
}

BoundaryRules BoundaryRules::conditions(const Domain& domain, const std::vector<Parity>& parities, int points,
                                        const Real3& centre) {
  FaceRule asymptotic = level_at_face(points);
  asymptotic.falls_off = true;
  return {domain, parities, asymptotic, mirror(-1), centre};
}

BoundaryRules BoundaryRules::extrapolation(const Domain& domain, const std::vector<Parity>& parities,
                                           int points) {
  return {domain, parities, polynomial(points), polynomial(points), {}};
}

BoundaryPlan::BoundaryPlan(const Level& level, int ghosts) : geometry_(level.geometry()) {
  const IndexBox stored = IndexBox{{}, level.layout().block_size()}.grown(ghosts);
  for (int axis = 0; axis < 3; ++axis) {
    if (level.domain().periodic(axis)) continue;
    std::vector<GhostBox> boxes;
    for (int block = 0; block < level.blocks(); ++block) {
      const int first_inside = -level.box(block).lower[axis];
      const int last_inside = first_inside + level.domain().cells[axis] - 1;
      GhostBox below{block, stored.lower, stored.size, 0, first_inside};
      below.size[axis] = first_inside - stored.lower[axis];
      if (below.size[axis] > 0) boxes.push_back(below);
      GhostBox above{block, stored.lower, stored.size, 1, last_inside};
      above.lower[axis] = last_inside + 1;
      above.size[axis] = stored.lower[axis] + stored.size[axis] - above.lower[axis];
      if (above.size[axis] > 0) boxes.push_back(above);
    }
    boxes_[axis] = DeviceList<GhostBox>("boundary_boxes", boxes);
  }
}

}  // namespace cttk
