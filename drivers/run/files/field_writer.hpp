#pragma once

#include "drivers/output/store/solution_writer.hpp"
#include "drivers/systems/state.hpp"

namespace cttk {

// The header of a file for this state, whose fields are the unknowns.
SolutionHeader header_of(const State& state);

// Writes fields from the mesh to a solution file, a component at a time. Every call is collective.
class FieldWriter {
 public:
  FieldWriter(const State& state, const std::filesystem::path& path, const SolutionHeader& header);

  bool stores(const std::string& name) const { return parities_.count(name) > 0; }

  // For a field that has the stored number of ghosts, filled.
  void write_ghosted(const std::vector<std::string>& names, const MeshField<double>& field);

  // For any other: its cells are copied, and the copy's ghosts filled.
  void write(const std::vector<std::string>& names, const MeshField<double>& field);

  // For one that `fill` computes straight into the copy's cells.
  void write_computed(const std::string& name, const std::function<void(const MeshField<double>&)>& fill);

  void leave_zero(const std::string& name) { writer_.leave_zero(name); }

  // Gives up the last copy, so that the writer holds no memory.
  MeshField<double> take_copy() { return std::exchange(copy_, {}); }

  void close() { writer_.close(); }
  void commit(Sync sync = Sync::if_replacing) { writer_.commit(sync); }
  void abandon() { writer_.abandon(); }

 private:
  const Discretisation& grid_;
  std::map<std::string, Parity> parities_;
  SolutionWriter writer_;
  MeshField<double> copy_;
};

}  // namespace cttk
