#include "drivers/run/files/solution_output.hpp"

#include <algorithm>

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

void drop_fields(SolutionHeader& header, const std::vector<std::string>& names) {
  const auto named = [&](const StoredField& field) {
    return std::find(names.begin(), names.end(), field.name) != names.end();
  };
  header.fields.erase(std::remove_if(header.fields.begin(), header.fields.end(), named), header.fields.end());
}

void make_minimal(const State& state, SolutionHeader& header) {
  header.minimal = true;
  drop_fields(header, {"psi", "hamiltonian", "momentum"});
  if (header.scalars.empty()) drop_fields(header, matter_names("_rest"));
  if (!header.allows_derived_fields() || state.background.curved()) return;
  const auto derive = [&](const std::vector<std::string>& names) {
    drop_fields(header, names);
    header.derived.insert(header.derived.end(), names.begin(), names.end());
  };
  if (state.plan.solves_W && state.run.solver.ansatz == Ansatz::direct && state.background.M[0].is_uniform())
    derive(abar_names());
  if (!header.scalars.empty()) derive(matter_names());
}

void write_u(const State& state, Slice& slice, FieldWriter& writer) {
  if (!has_u(state)) return;
  writer.write({"u"}, state.u);
  slice.u = writer.take_copy();
}

void write_metric_and_K(const State& state, Slice& slice, FieldWriter& writer) {
  if (has_h(state)) writer.write(metric_names(), state.background.h);
  if (!has_K(state)) return;
  writer.write({"K"}, state.K);
  slice.K = writer.take_copy();
}

void write_abar(const State& state, Slice& slice, FieldWriter& writer) {
  if (!state.plan.solves_W) return;
  const Discretisation& grid = state.grid;
  slice.Abar = grid.ghosted_field("Abar", 6);
  for (int l = 0; l < grid.levels(); ++l)
    longitudinal_abar(grid.cells(l), state.potential(l), slice.Abar[l].cells());
  if (!state.background.M[0].is_uniform()) add_scaled(slice.Abar, 1, state.background.M);
  grid.fill_ghosts(slice.Abar, tensor_parities());
  if (writer.stores(abar_names()[0])) writer.write_ghosted(abar_names(), slice.Abar);
}

void write_matter(State& state, Slice& slice, FieldWriter& writer) {
  const Discretisation& grid = state.grid;
  Matter& matter = state.matter;
  const auto store_physical = [&](int which, const MeshField<double>& result) {
    for (int l = 0; l < grid.levels(); ++l)
      physical_matter(grid.cells(l).extent, slice.psi(l), matter.sources.terms(l), which, result[l].cells());
  };
  for (int c = 0; c < 4 && writer.stores(matter_names()[c]); ++c)
    writer.write_computed(matter_names()[c], [&](const MeshField<double>& copy) { store_physical(c, copy); });

  add_scalar_fields(grid, slice.background, matter.scalars, grid.order(), -1, matter.sources);
  const bool rescaled = matter.sources.rescaled();
  const Sources none = slice.rest;
  const std::vector<std::string> names = rest_names(state);
  for (int c = 0; c < static_cast<int>(names.size()); ++c) {
    const MeshField<double> rest =
        c == 0 ? slice.rest.potential_energy() : part(slice.rest.momentum(), c - 1);
    store_physical(c, rest);
    if (writer.stores(names[c])) writer.write({names[c]}, rest);
  }
  matter.sources = none;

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
  writer.write_computed("psi", [&](const MeshField<double>& psi) {
    assign(psi, 1, slice.u, 1);
    if (!slice.background.psi[0].is_uniform()) add_scaled(psi, 1, slice.background.psi);
  });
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
  if (state.run.output.minimal) make_minimal(state, header);
  return header;
}

void write_geometry_alone(const State& state, const std::filesystem::path& path) {
  SolutionHeader header = header_of(state);
  header.fields.resize(state.first_W());
  add_geometry_fields(state, header);
  FieldWriter writer(state, path, header);
  Slice slice = empty_slice(state);
  write_u(state, slice, writer);
  write_metric_and_K(state, slice, writer);
  write_abar(state, slice, writer);
  writer.commit();
}

Slice write_slice(State& state, FieldWriter& writer) {
  Slice slice = empty_slice(state);
  write_u(state, slice, writer);
  if (state.plan.solves_W) writer.write({state.names.begin() + state.first_W(), state.names.end()}, state.W);
  if (!state.run.matter.vacuum()) write_matter(state, slice, writer);
  if (writer.stores("psi")) write_psi(slice, writer);
  write_metric_and_K(state, slice, writer);
  state.K = {};
  if (state.plan.solves_W || !writer.stores("hamiltonian")) writer.take_copy();  // the peak lies ahead
  write_abar(state, slice, writer);
  state.unknowns = state.u = state.W = {};
  state.background = Background(state.grid);
  return slice;
}

}  // namespace cttk
