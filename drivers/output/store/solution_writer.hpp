#pragma once

#include <filesystem>
#include <memory>

#include "core/parallel/communicator.hpp"
#include "drivers/output/store/atomic_file.hpp"
#include "drivers/output/store/solution_header.hpp"

namespace cttk {

// One rank's share of a field on a level: consecutive blocks, each [z][y][x] with its ghosts.
struct BlockRun {
  int level = 0;
  std::string field;
  std::size_t first = 0;
  std::size_t count = 0;   // may be zero
  std::size_t stride = 0;  // doubles from one block to the next in memory
  const double* values = nullptr;
};

// For MPI-IO, by name.
using IoHints = std::map<std::string, std::string>;

// Writes a solution file in parallel. Every call is collective, and fails on all ranks or on none.
// The destructor is not: a rank that fails alone must not wait for the others.
// The file appears under its name only in commit(); until then an earlier one stays whole.
class SolutionWriter {
 public:
  // Ranks on several nodes, or with hints, use parallel HDF5. Others write straight to their node's page
  // cache: MPI-IO adds nothing there, and is particular about paths.
  SolutionWriter(const Communicator& comm, const std::filesystem::path& path, const SolutionHeader& header,
                 const IoHints& hints = {});
  ~SolutionWriter();

  // All ranks name the same levels and fields.
  void write(const std::vector<BlockRun>& runs);

  // In place of writing a field that is zero everywhere, as the new file is.
  void leave_zero(const std::string& field);

  // Ends the writing, for a caller that may yet fail before it commits.
  void close();

  // Every block of every field in the header must have been written.
  void commit(Sync sync = Sync::if_replacing);

  // Closes the file after a failure that all ranks know of. The writer's own failures need no such call.
  void abandon();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// Throws what a SolutionWriter would, by writing a tiny file that never takes the name. Collective.
void try_writing_solution(const Communicator& comm, const std::filesystem::path& path, const IoHints& hints);

}  // namespace cttk
