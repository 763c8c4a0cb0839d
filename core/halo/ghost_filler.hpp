#pragma once

#include "core/halo/interface_plan.hpp"
#include "core/mesh/mesh.hpp"

namespace cttk {

// Fills the ghosts of fields on a whole mesh, edges and corners included, keeping the given order.
class GhostFiller {
 public:
  GhostFiller(const Mesh& mesh, int order, int ghosts);

  int ghosts() const { return ghosts_; }

  // For fields whose covered cells have values of their own.
  void fill(const MeshField<double>& field, const BoundaryRules& rules);

  // For unknowns: covered cells first take the values of the level above.
  void restrict_and_fill(const MeshField<double>& field, const BoundaryRules& rules);

  // Known data, extrapolated at open faces. It allocates, so it is not for use within the iteration.
  void fill_known(const MeshField<double>& field, const std::vector<Parity>& parities);

 private:
  void reserve_scratch(int components);
  void fill_from_coarse(const MeshField<double>& field, const BoundaryRules& rules);

  Domain domain_;
  int order_;
  int ghosts_;
  std::vector<CopyPlan> halos_;
  std::vector<BoundaryPlan> boundaries_;
  std::vector<InterfacePlan> interfaces_;  // [l] is between levels l and l + 1
  DeviceArray<double> scratch_;
};

}  // namespace cttk
