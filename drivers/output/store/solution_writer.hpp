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

// Ranks that share a node write straight to its page cache: MPI-IO adds nothing there, and is particular
// about paths. Ranks on several nodes use parallel HDF5.
enum class Transport { automatic, parallel_hdf5 };

// Writes a solution file in parallel. Every call is collective, and fails on all ranks or on none.
// The destructor is not: a rank that fails alone must not wait for the others.
// The file appears under its name only in commit(); until then an earlier one stays whole.
class SolutionWriter {
 public:
  SolutionWriter(const Communicator& comm, const std::filesystem::path& path, const SolutionHeader& header,
                 Transport transport = Transport::automatic);
  ~SolutionWriter();

  // All ranks name the same levels and fields. On several nodes each call opens the file, so make few.
  void write(const std::vector<BlockRun>& runs);

  // Every block of every field in the header must have been written.
  void commit(Sync sync = Sync::if_replacing);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// Throws what a SolutionWriter would, by writing a tiny file that never takes the name. Collective.
void try_writing_solution(const Communicator& comm, const std::filesystem::path& path);

}  // namespace cttk
