#pragma once

#include "drivers/free_data/geometry.hpp"
#include "drivers/free_data/matter/matter.hpp"

namespace cttk {

// All that a run gives, on the mesh. Every call is collective.
struct FreeData {
  // The connection is needed only by the momentum constraint. A final psi is one that no solve changes.
  FreeData(const Discretisation& grid, const RunFile& run, bool with_connection, bool psi_is_final,
           Report& report);

  const Discretisation& grid;
  const RunFile& run;
  std::vector<Puncture> holes;  // the user's, with their present bare masses and momenta
  Background background;
  MeshField<double> chosen_u;  // solver.conformal_factor less one, with ghosts
  Matter matter;

  // That about which MatterScaling::about_guess scales.
  ConformalFactor psi_0(int l) const;

  // After the holes have changed.
  void replace_holes();

 private:
  void place_matter(Report& report);

  bool with_connection_;
  MeshField<double> zero_, scaling_u_;
};

}  // namespace cttk
