#include "core/halo/boundary_plan.hpp"

#include <algorithm>

#include "kernels/base/lagrange.hpp"

namespace cttk {
namespace {

FaceRule mirror(int sign) {
  FaceRule rule{};
  rule.mirror = sign;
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

void add_ghost_boxes(const Level& level, int block, int number, int ghosts, std::vector<GhostBox>& boxes) {
  const IndexBox stored = IndexBox{{}, level.layout().block_size()}.grown(ghosts);
  const Int3 first_inside = -1 * level.box(block).lower, end_inside = first_inside + level.domain().cells;
  for_each_index({{-1, -1, -1}, {3, 3, 3}}, [&](const Int3& outwards) {
    GhostBox box{number, {}, {}, outwards, {}};
    for (int axis = 0; axis < 3; ++axis) {
      int lower = stored.lower[axis], end = lower + stored.size[axis];
      if (level.domain().periodic(axis)) {
        if (outwards[axis] != 0) return;
      } else if (outwards[axis] < 0) {
        end = first_inside[axis];
      } else if (outwards[axis] > 0) {
        lower = end_inside[axis];
      } else {
        lower = std::max(lower, first_inside[axis]);
        end = std::min(end, end_inside[axis]);
      }
      if (end <= lower) return;
      box.lower[axis] = lower;
      box.size[axis] = end - lower;
      box.last_inside[axis] = outwards[axis] < 0 ? first_inside[axis] : end_inside[axis] - 1;
    }
    if (outwards != Int3{}) boxes.push_back(box);
  });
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

BoundaryPlan::BoundaryPlan(const Batch& batch, int ghosts) : batch_(batch) {
  std::vector<GhostBox> boxes;
  for (int n = 0; n < batch.size(); ++n)
    for (int block = 0; block < batch[n].blocks(); ++block)
      add_ghost_boxes(batch[n], block, batch.blocks_before(n) + block, ghosts, boxes);
  boxes_ = DeviceList<GhostBox>("boundary_boxes", boxes);
}

}  // namespace cttk
