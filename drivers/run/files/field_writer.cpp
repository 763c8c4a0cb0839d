#include "drivers/run/files/field_writer.hpp"

#include "core/field/assign.hpp"
#include "core/field/host_mirror.hpp"

namespace cttk {

SolutionHeader header_of(const State& state) {
  const RunFile& run = state.run;
  const Mesh& mesh = state.grid.mesh();
  SolutionHeader header;
  header.program_version = CTTK_VERSION;
  header.run_file = run.text;
  header.domain = mesh.domain();
  header.order = state.grid.order();
  header.ghosts = state.grid.ghosts();
  for (int l = 0; l < mesh.levels(); ++l)
    header.levels.push_back({mesh[l].layout().block_size(), mesh[l].layout().positions()});
  header.punctures = state.background.holes.punctures;
  header.hole_shapes = state.background.holes.shapes;
  header.cut_radius = state.background.holes.cut_radius;
  header.newton_constant = run.matter.newton_constant;
  header.stars = run.stars;
  header.lapse = run.lapse;
  header.parameters = run.parameters;
  for (int c = 0; c < state.components(); ++c) header.fields.push_back({state.names[c], state.parities[c]});
  return header;
}

FieldWriter::FieldWriter(const State& state, const std::filesystem::path& path, const SolutionHeader& header)
    : grid_(state.grid), writer_(grid_.comm(), path, header, state.run.output.hints) {
  for (const StoredField& field : header.fields) parities_[field.name] = field.parity;
}

void FieldWriter::write_ghosted(const std::vector<std::string>& names, const MeshField<double>& field) {
  const std::vector<HostMirror> hosts(field.begin(), field.end());
  std::vector<BlockRun> runs;
  for (int l = 0; l < grid_.levels(); ++l) {
    const Level& level = grid_.mesh()[l];
    for (std::size_t c = 0; c < names.size(); ++c)
      runs.push_back({l, names[c], static_cast<std::size_t>(level.first_block()),
                      static_cast<std::size_t>(level.blocks()),
                      static_cast<std::size_t>(hosts[l].cells().block_stride),
                      level.blocks() == 0 ? nullptr : hosts[l].block_data(0, static_cast<int>(c))});
  }
  writer_.write(runs);
}

void FieldWriter::write(const std::vector<std::string>& names, const MeshField<double>& field) {
  for (std::size_t c = 0; c < names.size(); ++c)
    write_computed(names[c],
                   [&](const MeshField<double>& copy) { assign(copy, 1, part(field, static_cast<int>(c))); });
}

void FieldWriter::write_computed(const std::string& name,
                                 const std::function<void(const MeshField<double>&)>& fill) {
  if (copy_.empty()) copy_ = grid_.ghosted_field("output_copy");
  fill(copy_);
  grid_.fill_ghosts(copy_, {parities_.at(name)});
  write_ghosted({name}, copy_);
}

}  // namespace cttk
