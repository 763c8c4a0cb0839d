#include "core/halo/ghost_filler.hpp"

#include <algorithm>

namespace cttk {

GhostFiller::GhostFiller(const Mesh& mesh, int order, int ghosts)
    : domain_(mesh.domain()), order_(order), ghosts_(ghosts) {
  for (int l = 0; l < mesh.levels(); ++l) {
    halos_.push_back(CopyPlan::halo(mesh[l], ghosts, Neighbours::all));
    boundaries_.emplace_back(mesh[l], ghosts);
    if (l > 0) interfaces_.emplace_back(mesh[l - 1], mesh[l], order, ghosts);
  }
}

void GhostFiller::reserve_scratch(int components) {
  std::size_t size = 0;
  for (const InterfacePlan& interface : interfaces_)
    size = std::max<std::size_t>(size, interface.scratch_size(components));
  if (scratch_.size() < size) scratch_ = zeroed_array<double>("interface_scratch", size);
}

void GhostFiller::fill_from_coarse(const MeshField<double>& field, const BoundaryRules& rules) {
  for (std::size_t l = 0; l < field.size(); ++l) {
    if (l > 0) interfaces_[l - 1].interpolate(field[l - 1], rules, scratch_.data(), field[l]);
    boundaries_[l].run(rules, field[l]);
  }
}

void GhostFiller::fill(const MeshField<double>& field, const BoundaryRules& rules) {
  reserve_scratch(field[0].components());
  for (std::size_t l = 0; l < field.size(); ++l) halos_[l].run(field[l], field[l]);
  fill_from_coarse(field, rules);
}

void GhostFiller::restrict_and_fill(const MeshField<double>& field, const BoundaryRules& rules) {
  reserve_scratch(field[0].components());
  for (std::size_t l = field.size() - 1; l > 0; --l) {
    halos_[l].run(field[l], field[l]);
    boundaries_[l].run(rules, field[l]);
    interfaces_[l - 1].restrict_to(field[l], scratch_.data(), field[l - 1]);
  }
  halos_[0].run(field[0], field[0]);
  fill_from_coarse(field, rules);
}

// A component at a time keeps the scratch memory and the message buffers small.
void GhostFiller::fill_known(const MeshField<double>& field, const std::vector<Parity>& parities) {
  for (std::size_t component = 0; component < parities.size(); ++component)
    fill(part(field, static_cast<int>(component)),
         BoundaryRules::extrapolation(domain_, {parities[component]}, order_ + 2));
}

}  // namespace cttk
