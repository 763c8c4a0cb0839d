#include "drivers/run/files/solution_output.hpp"

#include <cmath>

#include "core/field/assign.hpp"
#include "drivers/output/store/stored_names.hpp"
#include "kernels/physics/matter.hpp"
#include "kernels/vector/pointwise.hpp"

namespace cttk {
namespace {

bool has_K(const State& state) { return state.plan.solves_W || state.plan.solves_K || state.expansion != 0; }
bool has_u(const State& state) {
  return state.plan.solves_psi || state.run.solver.conformal_factor.profile->constant() != 1.0;
}
bool has_h(const State& state) { return !state.background.h[0].is_uniform(); }

void add_fields(SolutionHeader& header, const std::vector<std::string>& names,
                const std::vector<Parity>& parities) {
  for (std::size_t c = 0; c < names.size(); ++c) header.fields.push_back({names[c], parities[c]});
}

// After u, if that is an unknown.
void add_geometry_fields(const State& state, SolutionHeader& header) {
  if (has_u(state) && !state.plan.solves_psi) add_fields(header, {"u"}, {even_parity});
  if (has_K(state)) add_fields(header, {"K"}, {even_parity});
  if (state.plan.solves_W) add_fields(header, abar_names(), tensor_parities());
  if (has_h(state)) add_fields(header, metric_names(), tensor_parities());
}

Slice empty_slice(const State& state) {
  const MeshField<double> zero = state.grid.mesh().uniform(0);
  return {state.grid,
          state.background,
          zero,
          zero,
          zero,
          {},
          Sources(state.grid.mesh(), state.run.matter.newton_constant)};
}

std::vector<std::string> rest_names(const State& state) {
  std::vector<std::string> names = matter_names("_rest");
  if (!state.run.matter.has_momentum_besides_scalars()) names.resize(1);
  return names;
}

MeshField<double> with_ghosts(const Discretisation& grid, const char* label, const MeshField<double>& field) {
  MeshField<double> copy = grid.ghosted_field(label);
  assign(copy, 1, field);
  grid.fill_ghosts(copy);
  return copy;
}

void write_geometry(const State& state, Slice& slice, FieldWriter& writer) {
  const Discretisation& grid = state.grid;
  if (has_u(state)) {
    slice.u = with_ghosts(grid, "u", state.u);
    writer.write_ghosted({"u"}, slice.u);
  }
  if (has_K(state)) {
    slice.K = with_ghosts(grid, "K", state.K);
    writer.write_ghosted({"K"}, slice.K);
  }
  if (has_h(state)) writer.write(metric_names(), state.background.h);
  if (state.plan.solves_W) {
    slice.Abar = grid.ghosted_field("Abar", 6);
    for (int l = 0; l < grid.levels(); ++l)
      longitudinal_abar(grid.cells(l), state.potential(l), slice.Abar[l].cells());
    if (!state.background.M[0].is_uniform()) add_scaled(slice.Abar, 1, state.background.M);
    grid.fill_ghosts(slice.Abar, tensor_parities());
    writer.write_ghosted(abar_names(), slice.Abar);
  }
}

void write_matter(State& state, Slice& slice, FieldWriter& writer) {
  const Discretisation& grid = state.grid;
  Matter& matter = state.matter;
  const MeshField<double> physical = grid.mesh().field("physical_matter", 4);
  const auto write_sources = [&](const std::vector<std::string>& names) {
    for (int l = 0; l < grid.levels(); ++l)
      physical_matter(grid.cells(l).extent, slice.psi(l), matter.sources.terms(l), physical[l].cells());
    writer.write(names, physical);
  };
  write_sources(matter_names());
  add_scalar_fields(grid, slice.background, matter.scalars, grid.order(), -1, matter.sources);
  write_sources(rest_names(state));
  const bool rescaled = matter.sources.rescaled();
  matter.sources = slice.rest;
  assign(slice.rest.potential_energy(), 1, physical);
  if (rest_names(state).size() > 1) assign(slice.rest.momentum(), 1, part(physical, 1, 3));

  slice.scalars = std::move(matter.scalars);
  for (const ScalarField& field : slice.scalars) {
    writer.write_ghosted({stored_value_name(field.name)}, field.value);
    if (rescaled) {
      for (int l = 0; l < grid.levels(); ++l)
        scale_by_volume(grid.cells(l).extent, slice.psi(l), true, field.momentum[l].cells());
      grid.fill_ghosts(field.momentum, {field.parity});
    }
    writer.write_ghosted({stored_momentum_name(field.name)}, field.momentum);
  }
}

void write_psi(const Slice& slice, FieldWriter& writer) {
  const Mesh& mesh = slice.grid.mesh();
  const MeshField<double> psi = mesh.field("psi");
  assign(psi, 1, slice.u, 1);
  for (int l = 0; l < mesh.levels(); ++l)
    add_scaled(mesh[l].extent(), psi[l].cells(), 1, slice.background.psi[l].cells());
  writer.write({"psi"}, psi);
}

}  // namespace

SolutionHeader solution_header(const State& state) {
  SolutionHeader header = header_of(state);
  const auto add = [&](const std::vector<std::string>& names, const std::vector<Parity>& parities) {
    add_fields(header, names, parities);
  };
  add_geometry_fields(state, header);
  if (!state.run.matter.vacuum()) {
    const std::vector<Parity> parities{even_parity, vector_parity(0), vector_parity(1), vector_parity(2)};
    add(matter_names(), parities);
    add(rest_names(state), parities);
  }
  for (const ScalarField& field : state.matter.scalars) {
    header.scalars.push_back(field.name);
    if (field.phantom) header.phantoms.push_back(field.name);
    add({stored_value_name(field.name), stored_momentum_name(field.name)}, {field.parity, field.parity});
  }
  add({"psi", "hamiltonian", "momentum"}, {even_parity, even_parity, even_parity});
  return header;
}

void write_geometry_alone(const State& state, const std::filesystem::path& path) {
  SolutionHeader header = header_of(state);
  header.fields.resize(state.first_W());
  add_geometry_fields(state, header);
  FieldWriter writer(state.grid, path, header);
  Slice slice = empty_slice(state);
  write_geometry(state, slice, writer);
  writer.commit();
}

Slice write_slice(State& state, FieldWriter& writer) {
  Slice slice = empty_slice(state);
  if (state.plan.solves_W) writer.write({state.names.begin() + state.first_W(), state.names.end()}, state.W);
  write_geometry(state, slice, writer);
  state.unknowns = state.u = state.W = state.K = {};
  if (!state.run.matter.vacuum()) write_matter(state, slice, writer);
  write_psi(slice, writer);
  state.background = Background(state.grid);
  return slice;
}

}  // namespace cttk
