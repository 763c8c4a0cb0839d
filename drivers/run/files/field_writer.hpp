#pragma once

#include "drivers/output/store/solution_writer.hpp"
#include "drivers/systems/state.hpp"

namespace cttk {

// The header of a file for this state, without its list of fields.
SolutionHeader header_of(const State& state);

// Writes fields from the mesh to a solution file, a component at a time. Every call is collective.
class FieldWriter {
 public:
  FieldWriter(const Discretisation& grid, const std::filesystem::path& path, const SolutionHeader& header);

  // For a field that has the stored number of ghosts, filled.
  void write_ghosted(const std::vector<std::string>& names, const MeshField<double>& field);

  // For any other: its cells are copied, and the copy's ghosts filled.
  void write(const std::vector<std::string>& names, const MeshField<double>& field);

  void commit(Sync sync = Sync::if_replacing) { writer_.commit(sync); }

 private:
  const Discretisation& grid_;
  std::map<std::string, Parity> parities_;
  SolutionWriter writer_;
  MeshField<double> copy_;
};

}  // namespace cttk
