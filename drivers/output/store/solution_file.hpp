#pragma once

#include <filesystem>
#include <memory>

#include "drivers/output/store/solution_header.hpp"

namespace cttk {

// A solution file, open for reading. Makes no MPI call, and is safe to use from many threads.
class SolutionFile {
 public:
  // Throws BadInput if the file is missing, truncated, foreign or of a newer format.
  explicit SolutionFile(const std::filesystem::path& path);
  ~SolutionFile();

  const std::filesystem::path& path() const;
  const SolutionHeader& header() const;

  // Whether the field is stored. For those that the header derives, the calls below do not serve.
  bool has(const std::string& field) const;

  // One block, [z][y][x] with its ghosts. A field that the file leaves out reads as zero.
  void read_block(int level, const std::string& field, std::size_t block, double* values) const;

  // All blocks of a field on a level, one after another, or null if the file leaves the field out.
  // The file is mapped into memory, so only what is touched is read; a compressed array is read whole.
  const double* values(int level, const std::string& field) const;

  // Lets go of every HDF5 identifier, which a host may void by stopping HDF5 or MPI. Then nothing more can be
  // read, but what values() has given stays valid. No other thread may be using the file.
  void close_hdf5();

  // Lets go of the pages that have been touched, to keep a pass over a large file small. Pointers stay valid.
  void release_pages() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace cttk
