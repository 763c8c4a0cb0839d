#pragma once

#include "core/halo/interface_plan.hpp"
#include "core/mesh/mesh.hpp"

namespace cttk {

// How covered cells take the values of the level above: level by level from the finest, or all levels at
// once. Then a cell that two levels cover lags by a step, but the open cells' stencils barely reach those.
enum class Restriction { in_turn, at_once };

// Fills the ghosts of fields on a whole mesh, edges and corners included, keeping the given order.
class GhostFiller {
 public:
  GhostFiller(const Mesh& mesh, int order, int ghosts);

  int ghosts() const { return ghosts_; }

  // For fields whose covered cells have values of their own.
  void fill(const MeshField<double>& field, const BoundaryRules& rules);

  // For unknowns: covered cells first take the values of the level above.
  void restrict_and_fill(const MeshField<double>& field, const BoundaryRules& rules,
                         Restriction restriction = Restriction::in_turn);

  // Known data, extrapolated at open faces. It allocates, so it is not for use within the iteration.
  void fill_known(const MeshField<double>& field, const std::vector<Parity>& parities);

 private:
  // A plan, and the first of the levels that it fills.
  template <class Plan>
  using Plans = std::vector<std::pair<int, Plan>>;

  Plans<RestrictionPlan>& restrictions(Restriction restriction);
  void reserve_scratch(int components);
  void fill_between_blocks(const MeshField<double>& field);
  void fill_from_coarse(const MeshField<double>& field, const BoundaryRules& rules);

  const Mesh* mesh_;
  int order_;
  int ghosts_;
  Plans<CopyPlan> halos_;
  Plans<BoundaryPlan> boundaries_;
  Plans<InterpolationPlan> interpolations_;
  Plans<RestrictionPlan> in_turn_, at_once_;  // finest first; made when first needed
  DeviceArray<double> scratch_;
};

}  // namespace cttk
