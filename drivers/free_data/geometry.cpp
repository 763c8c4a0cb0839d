#include "drivers/free_data/geometry.hpp"

#include <cmath>

#include "core/field/assign.hpp"
#include "core/field/reductions.hpp"
#include "drivers/free_data/sampling.hpp"

namespace cttk {
namespace {

constexpr int order_of_h = 8;

bool has_boosts(const RunFile& run) {
  return std::any_of(run.punctures.begin(), run.punctures.end(),
                     [](const PunctureInput& puncture) { return puncture.kerr && puncture.moves(); });
}

bool needs_free_part(const RunFile& run, const std::vector<Puncture>& holes) {
  return run.geometry.curvature || ((run.curved() || !run.domain.isolated()) && any_shears(holes));
}

void sample_or_clear(const Discretisation& grid, const std::optional<std::array<Input, 6>>& tensor,
                     const MeshField<double>& field, Report& report) {
  if (tensor)
    sample(grid, {tensor->begin(), tensor->end()}, tensor_parities(), field, report);
  else
    assign(field, 0, grid.mesh().uniform(0));
}

void sample_regular_parts(const Discretisation& grid, const RunFile& run, bool free_part,
                          Background& background, Report& report) {
  if (run.geometry.metric || has_boosts(run))
    sample_or_clear(grid, run.geometry.metric, background.stored_h(), report);
  if (run.geometry.metric)
    for (const int diagonal : {0, 3, 5}) add_constant(part(background.h, diagonal), -1);
  if (free_part) sample_or_clear(grid, run.geometry.curvature, background.stored_M(), report);
  if (run.solver.K_profile)
    sample(grid, *run.solver.K_profile, even_parity, background.stored_K(), report);
  else if (gives_varying_K(run))
    assign(background.stored_K(), 0, grid.mesh().uniform(0), run.solver.K.value_or(0));
  for (int l = 0; l < grid.levels() && has_boosts(run); ++l)
    add_boosts(grid.cells(l), background.device_holes(), background.h[l].cells(), background.M[l].cells(),
               background.K[l].cells());
}

double largest_size(const Mesh& mesh, const MeshField<double>& field) {
  return std::max(greatest(mesh, field).value, -least(mesh, field).value);
}

// A trace of second order in the waves is what their usual, linear form leaves, and no mistake.
void settle_free_part(const Discretisation& grid, const RunFile& run, Background& background,
                      Report& report) {
  const Mesh& mesh = grid.mesh();
  const bool may_drop = run.geometry.curvature && !gives_varying_K(run) && !run.solver.K;
  double size = 0;
  for (int c = 0; c < 6 && may_drop; ++c) size = std::max(size, largest_size(mesh, part(background.M, c)));
  const MeshField<double> trace = mesh.field("free_trace");
  for (int l = 0; l < grid.levels(); ++l)
    complete_free_part(grid.cells(l), background.device_holes(), background.metric(l),
                       background.M[l].cells(), trace[l].cells());
  grid.fill_ghosts(background.M, tensor_parities());
  if (run.geometry.keep_trace) add_scaled(background.K, 1, trace);
  if (may_drop && largest_size(mesh, trace) > 0.5 * size)
    report.warn(fmt::format(
        "the trace of geometry.curvature, up to {:.3g}, is removed and does not become K; to keep it, set "
        "geometry.keep_trace = true",
        largest_size(mesh, trace)));
}

}  // namespace

bool gives_varying_K(const RunFile& run) {
  return run.solver.K_profile || run.geometry.keep_trace || has_boosts(run);
}

bool geometry_sources_W(const RunFile& run) {
  std::vector<Puncture> holes;
  holes.reserve(run.punctures.size());
  for (const PunctureInput& puncture : run.punctures) holes.push_back(puncture.hole);
  return gives_varying_K(run) || needs_free_part(run, holes) || (run.domain.closed() && !holes.empty());
}

void sample_background(const Discretisation& grid, const RunFile& run, const std::vector<Puncture>& holes,
                       bool with_connection, Background& background, Report& report) {
  background.set_holes(place_holes(run, holes, grid.mesh(), report));
  const bool free_part = needs_free_part(run, holes) || !background.M[0].is_uniform();
  sample_regular_parts(grid, run, free_part, background, report);
  background.derive_metric(order_of_h, with_connection);
  if (free_part) settle_free_part(grid, run, background, report);
  if (gives_varying_K(run)) grid.fill_ghosts(background.K);
  background.derive_abar(grid.order());
}

}  // namespace cttk
