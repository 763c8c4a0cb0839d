#include "core/mesh/mesh.hpp"

#include <algorithm>
#include <cmath>

#include "core/halo/copy_plan.hpp"
#include "kernels/vector/pointwise.hpp"

namespace cttk {

Mesh::Mesh(const std::vector<Layout>& layouts, const Communicator& comm, const Real3& centre)
    : centre_(centre) {
  for (const Layout& layout : layouts) levels_.emplace_back(layout, comm);
  for_each_batch(
      levels(), [&](int l) { return layouts[l].block_size(); },
      [&](int first, int end) { batches_.push_back(batch(first, end)); });
  weight_ = levels() == 1 ? MeshField<float>{Field<float>::uniform(levels_[0], 1)} : field<float>("weight");
  for (int l = 0; l < levels() && levels() > 1; ++l) {
    assign(weight_[l].extent(), weight_[l].cells(), 0, weight_[l].cells(), std::ldexp(1.0, -3 * l));
    if (l + 1 == levels()) break;
    const Level footprint(layouts[l + 1].coarsened({2, 2, 2}), comm);
    CopyPlan::between(footprint, levels_[l], 0).run(Field<float>::uniform(footprint, 0).part(0), weight_[l]);
  }
}

MeshField<double> Mesh::uniform(double value) const {
  MeshField<double> field;
  for (const Level& level : levels_) field.push_back(Field<double>::uniform(level, value));
  return field;
}

std::pair<int, int> Mesh::locate(const Real3& x) const {
  for (int l = levels() - 1;; --l) {
    const Layout& layout = levels_[l].layout();
    Int3 position{};
    for (int axis = 0; axis < 3; ++axis) {
      const double count = layout.lattice()[axis];
      const double along = (x[axis] - domain().lower[axis]) / domain().length(axis) * count;
      position[axis] = static_cast<int>(std::clamp(std::floor(along), 0.0, count - 1));
    }
    const int block = layout.find(position);
    if (block >= 0) return {l, block};
  }
}

}  // namespace cttk
