// How ranks on several nodes fill in a solution file that has been laid out.
#pragma once

#include "drivers/hdf5/handle.hpp"
#include "drivers/output/store/solution_writer.hpp"

namespace cttk {

// The user's hints, and ours where those are silent, for a file of this size.
IoHints with_default_hints(IoHints hints, std::uint64_t bytes, int ranks);

// Makes an empty file from one rank: only then does a file system take hints on striping.
// Throws BadInput for a path that MPI-IO cannot take.
void create_with_hints(const std::string& path, const IoHints& hints);

// A file that all ranks have open. Every call is collective, and may throw on some ranks only.
// The destructor leaves it open, since closing would wait for the other ranks.
class ParallelFile {
 public:
  ParallelFile(const Communicator& comm, const std::string& path, const IoHints& hints);

  // One write for each run, or for each GiB of it.
  void write(const std::vector<BlockRun>& runs) const;
  void close();

 private:
  Communicator comm_;
  bool collective_;
  hid_t file_;
};

}  // namespace cttk
