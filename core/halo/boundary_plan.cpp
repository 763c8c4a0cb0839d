#include "core/halo/boundary_plan.hpp"

#include <algorithm>

#include "kernels/base/lagrange.hpp"

namespace cttk {
namespace {

FaceRule mirror(int sign) {
  FaceRule rule{};
  rule.mirror = sign;
  return rule;
}

FaceRule polynomial(int points) {
  FaceRule rule{};
  rule.points = points;
  for (int ghost = 0; ghost < max_boundary_ghosts; ++ghost)
    for (int m = 0; m < points; ++m) rule.weights[ghost][m] = lagrange_weight(points, m, -1 - ghost);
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

// A large block is cut up, so that a GPU has enough to do at once.
void add_ghost_boxes(const Level& level, int block, int number, int ghosts, std::vector<GhostBox>& boxes) {
  constexpr int side = 32;
  static_assert(side >= max_boundary_points);
  const IndexBox whole = level.box(block);
  Int3 parts{};
  for (int axis = 0; axis < 3; ++axis) parts[axis] = std::max(1, whole.size[axis] / side);
  for_each_index({{}, parts}, [&](const Int3& part) {
    GhostBox box{number, {}, {}, {}, {}};
    for (int axis = 0; axis < 3; ++axis) {
      const int lower = part[axis] == 0 ? -ghosts : part[axis] * side;
      const int end = part[axis] + 1 == parts[axis] ? whole.size[axis] + ghosts : (part[axis] + 1) * side;
      box.lower[axis] = lower;
      box.size[axis] = end - lower;
      if (level.domain().periodic(axis)) continue;
      box.below[axis] = std::max(0, -(whole.lower[axis] + lower));
      box.above[axis] = std::max(0, whole.lower[axis] + end - level.domain().cells[axis]);
    }
    if (box.below + box.above != Int3{}) boxes.push_back(box);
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

BoundaryPlan::BoundaryPlan(const Batch& batch, int ghosts, const Wanted& wanted) : batch_(batch) {
  std::vector<GhostBox> boxes;
  for (int n = 0; n < batch.size(); ++n)
    for (int block = 0; block < batch[n].blocks(); ++block)
      if (!wanted || wanted(n, batch[n].first_block() + block))
        add_ghost_boxes(batch[n], block, batch.blocks_before(n) + block, ghosts, boxes);
  boxes_ = DeviceList<GhostBox>("boundary_boxes", boxes);
}

}  // namespace cttk
