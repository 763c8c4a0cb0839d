// These join refined levels to those below. Both go through the "footprint": the fine blocks, on their own
// ranks, at the coarse resolution. So only plain copies cross between ranks.
#pragma once

#include "core/halo/boundary_plan.hpp"
#include "core/halo/copy_plan.hpp"
#include "kernels/halo/interface.hpp"

namespace cttk {

// Fills the fine ghosts that no fine block overlaps. It reads no coarse ghosts, so no level waits for
// another.
class InterpolationPlan {
 public:
  // In place of a number of ghosts: the fine blocks themselves are filled.
  static constexpr int own_cells = 0;

  InterpolationPlan(const Batch& coarse, const Batch& fine, int order, int ghosts);

  // In doubles.
  long scratch_size(int components) const;

  void run(const Field<double>& coarse, const BoundaryRules& rules, double* scratch,
           const Field<double>& fine);

 private:
  int order_;
  int footprint_ghosts_;
  Batch footprint_;
  CopyPlan gather_;
  BoundaryPlan footprint_boundary_;
  DeviceList<InterpolationBox> boxes_;
};

// Overwrites the covered coarse cells, and the coarse ghosts that are copies of them. The fine ghosts between
// blocks must be up to date; those beyond faces it fills itself. All levels of a batch are read before any is
// written.
class RestrictionPlan {
 public:
  RestrictionPlan(const Batch& coarse, const Batch& fine, int order, int ghosts);

  // Needs no more scratch memory than the interpolation between the same levels.
  void run(const Field<double>& fine, const BoundaryRules& rules, double* scratch,
           const Field<double>& coarse);

 private:
  int order_;
  Batch footprint_;
  BoundaryPlan fine_boundary_;
  CopyPlan scatter_;
  DeviceList<RestrictionBox> boxes_;
};

}  // namespace cttk
