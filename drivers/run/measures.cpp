#include "drivers/run/measures.hpp"

#include <cmath>

#include "core/field/reductions.hpp"
#include "core/parallel/errors.hpp"
#include "drivers/diagnostics/adm.hpp"
#include "drivers/diagnostics/constraints.hpp"
#include "drivers/diagnostics/departure.hpp"
#include "drivers/diagnostics/rest_mass.hpp"

namespace cttk {
namespace {

bool is_flat_space(const Slice& slice, const Summary& summary) {
  const Mesh& mesh = slice.grid.mesh();
  if (!summary.punctures.empty() || summary.moved || summary.K.min != 0 || summary.K.max != 0) return false;
  if (least(mesh, slice.u).value != greatest(mesh, slice.u).value) return false;
  return slice.Abar[0].is_uniform() || root_mean_square(mesh, slice.Abar) == 0;
}

}  // namespace

void measure_state(const State& state, Summary& summary) {
  if (state.run.domain.isolated()) summary.adm = adm_quantities(state);
  for (const PlacedStar& star : state.run.stars.all)
    if (!star.image) summary.stars.push_back(star);
  summary.rest_mass = rest_mass(state);
  summary.momentum_shift = state.matter.momentum_shift;
  if (!state.run.geometry.metric && !state.run.geometry.curvature) return;
  const Departure departure = measure_departure(state);
  summary.moved = {departure.metric, departure.curvature};
}

void measure_slice(const RunFile& run, Slice& slice, const MeshField<double>& errors, Summary& summary) {
  const Mesh& mesh = slice.grid.mesh();
  if (!slice.K[0].is_uniform())
    summary.K = {integral(mesh, slice.K) / mesh.volume(), least(mesh, slice.K).value,
                 greatest(mesh, slice.K).value};
  for (const ComplexInput& field : run.matter.complex_fields)
    summary.noether_charges[field.name] = noether_charge(
        slice.grid, slice.background, slice.u, slice.scalars[field.real], slice.scalars[field.imaginary]);
  summary.constraints = measure_constraints(slice, errors);
  if (!std::isfinite(summary.constraints.total.hamiltonian + summary.constraints.total.momentum))
    throw NoSolution(
        "no solution found: the slice's constraints are not finite; the data may be too large for double "
        "precision");
}

void warn_of_poor_slice(const Slice& slice, const Summary& summary, Report& report) {
  const ConstraintErrors& total = summary.constraints.total;
  if (std::max(total.hamiltonian, total.momentum) > 0.1)
    report.warn(fmt::format(
        "the constraint errors are large (Hamiltonian {:.2g}, momentum {:.2g}): the mesh is too "
        "coarse for the data, or the data are not smooth; `cttk check` shows which level is at fault",
        total.hamiltonian, total.momentum));
  if (is_flat_space(slice, summary))
    report.warn(
        "the slice is flat, empty space: the run has no matter on the mesh, no hole and no free data");
}

}  // namespace cttk
