#include "drivers/systems/real_curvature.hpp"

#include <cmath>

#include "core/field/point_values.hpp"
#include "core/field/reductions.hpp"
#include "core/parallel/errors.hpp"

namespace cttk {

void require_real_K(const State& state, const std::function<CurvatureTerms(int level)>& terms,
                    const Blame& blame) {
  const Mesh& mesh = state.grid.mesh();
  for (int l = 0; l < mesh.levels(); ++l)
    squared_mean_curvature(mesh[l].extent(), terms(l), state.K[l].cells());
  const Extreme lowest = least(mesh, state.K);
  if (!std::isfinite(lowest.value)) return;  // the residual reports that
  if (lowest.value >= 0 || lowest.value >= -1e-13 * greatest(mesh, state.K).value) return;

  const MeshField<double> zero = mesh.uniform(0);
  for (int l = 0; l < mesh.levels(); ++l) {
    CurvatureTerms matter_alone = terms(l);
    matter_alone.Abar2 = zero[l].cells();
    matter_alone.scale = 0;
    squared_mean_curvature(mesh[l].extent(), matter_alone, state.K[l].cells());
  }
  const double from_rho = values_at(mesh, state.K, 2, {lowest.position})[0];
  const double rest = lowest.value - from_rho;
  const std::string fault =
      rest < from_rho ? fmt::format("The term at fault is {} = {:.6g}, against 24 pi G rho = {:.6g}: {}",
                                    blame.term, rest, from_rho, blame.cure)
                      : fmt::format(
                            "The term at fault is 24 pi G rho = {:.6g}: the potential, the density given or "
                            "a phantom field's "
                            "energy is negative there; raise it, or use solver.method = \"ctt\"",
                            from_rho);
  throw NoSolution(fmt::format("K^2 < 0, so no real K exists: K^2 = {:.6g} at {}, negative. {}", lowest.value,
                               to_text(lowest.position), fault));
}

}  // namespace cttk
