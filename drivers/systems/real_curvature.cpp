#include "drivers/systems/real_curvature.hpp"

#include <cmath>

#include "core/field/point_values.hpp"
#include "core/field/reductions.hpp"
#include "core/parallel/errors.hpp"

namespace cttk {

void require_real_K(const State& state, const MeshField<double>& laplacian_term,
                    const std::function<CurvatureTerms(int level)>& terms) {
  const Mesh& mesh = state.grid.mesh();
  for (int l = 0; l < mesh.levels(); ++l)
    squared_mean_curvature(mesh[l].extent(), terms(l), state.K[l].cells());
  const Extreme lowest = least(mesh, state.K);
  if (!std::isfinite(lowest.value)) return;  // the residual reports that
  if (lowest.value >= 0 || lowest.value >= -1e-13 * greatest(mesh, state.K).value) return;

  const double from_psi = values_at(mesh, laplacian_term, 2, {lowest.position})[0];
  const double from_rho = lowest.value - from_psi;
  const std::string fault =
      from_psi < from_rho
          ? fmt::format(
                "The term at fault is 12 psi^-5 lap psi = {:.6g}, against 24 pi G rho = {:.6g}: choose a "
                "flatter solver.conformal_factor",
                from_psi, from_rho)
          : fmt::format(
                "The term at fault is 24 pi G rho = {:.6g}: the potential, or the density given, is negative "
                "there; raise it, or use solver.method = \"ctt\"",
                from_rho);
  throw NoSolution(fmt::format("K^2 < 0, so no real K exists: K^2 = {:.6g} at {}, negative. {}", lowest.value,
                               to_text(lowest.position), fault));
}

}  // namespace cttk
