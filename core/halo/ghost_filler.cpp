#include "core/halo/ghost_filler.hpp"

#include <algorithm>

namespace cttk {
namespace {

// Calls visit(coarse, fine) for each run of interfaces whose two sides are a batch each.
template <class Visit>
void for_each_run_of_interfaces(const Mesh& mesh, const Visit& visit) {
  for (const Batch& batch : mesh.batches()) {
    const int first = batch.first(), end = batch.end();
    if (first > 0) visit(mesh.batch(first - 1, first), mesh.batch(first, first + 1));
    if (batch.size() > 1) visit(mesh.batch(first, end - 1), mesh.batch(first + 1, end));
  }
}

}  // namespace

GhostFiller::GhostFiller(const Mesh& mesh, int order, int ghosts)
    : mesh_(&mesh), order_(order), ghosts_(ghosts) {
  for (const Batch& batch : mesh.batches()) {
    halos_.emplace_back(batch.first(), CopyPlan::halo(batch, ghosts, Neighbours::all));
    boundaries_.emplace_back(batch.first(), BoundaryPlan(batch, ghosts));
  }
  for_each_run_of_interfaces(mesh, [&](const Batch& coarse, const Batch& fine) {
    interpolations_.emplace_back(fine.first(), InterpolationPlan(coarse, fine, order, ghosts));
  });
}

GhostFiller::Plans<RestrictionPlan>& GhostFiller::restrictions(Restriction restriction) {
  const Mesh& mesh = *mesh_;
  Plans<RestrictionPlan>& plans = restriction == Restriction::in_turn ? in_turn_ : at_once_;
  if (!plans.empty()) return plans;
  const auto add = [&](const Batch& coarse, const Batch& fine) {
    plans.emplace_back(coarse.first(), RestrictionPlan(coarse, fine, order_, ghosts_));
  };
  if (restriction == Restriction::at_once)
    for_each_run_of_interfaces(mesh, add);
  else
    for (int l = 1; l < mesh.levels(); ++l) add(mesh.batch(l - 1, l), mesh.batch(l, l + 1));
  std::reverse(plans.begin(), plans.end());
  return plans;
}

// An interpolation's footprint is the larger, by its ghosts.
void GhostFiller::reserve_scratch(int components) {
  std::size_t size = 0;
  for (const auto& [l, plan] : interpolations_)
    size = std::max<std::size_t>(size, plan.scratch_size(components));
  if (scratch_.size() < size) scratch_ = zeroed_array<double>("interface_scratch", size);
}

void GhostFiller::fill_between_blocks(const MeshField<double>& field) {
  reserve_scratch(field[0].components());
  for (auto& [l, halo] : halos_) halo.run(field[l], field[l]);
}

void GhostFiller::fill_from_coarse(const MeshField<double>& field, const BoundaryRules& rules) {
  for (auto& [l, plan] : interpolations_) plan.run(field[l - 1], rules, scratch_.data(), field[l]);
  for (const auto& [l, boundary] : boundaries_) boundary.run(rules, field[l]);
}

void GhostFiller::fill(const MeshField<double>& field, const BoundaryRules& rules) {
  fill_between_blocks(field);
  fill_from_coarse(field, rules);
}

void GhostFiller::restrict_and_fill(const MeshField<double>& field, const BoundaryRules& rules,
                                    Restriction restriction) {
  fill_between_blocks(field);
  for (auto& [l, plan] : restrictions(restriction)) plan.run(field[l + 1], rules, scratch_.data(), field[l]);
  fill_from_coarse(field, rules);
}

// A component at a time keeps the scratch memory and the message buffers small.
void GhostFiller::fill_known(const MeshField<double>& field, const std::vector<Parity>& parities) {
  for (std::size_t component = 0; component < parities.size(); ++component)
    fill(part(field, static_cast<int>(component)),
         BoundaryRules::extrapolation(mesh_->domain(), {parities[component]}, order_ + 2));
}

}  // namespace cttk
