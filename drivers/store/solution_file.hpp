#pragma once

#include <filesystem>
#include <memory>

#include "drivers/store/solution_header.hpp"

namespace cttk {

// A solution file, open for reading. Makes no MPI call, and is safe to use from many threads.
class SolutionFile {
 public:
  // Throws BadInput if the file is missing, truncated, foreign or of a newer format.
  explicit SolutionFile(const std::filesystem::path& path);
  ~SolutionFile();

  const SolutionHeader& header() const;
  bool has(const std::string& field) const;

  // One block, [z][y][x] with its ghosts. A field that the file leaves out reads as zero.
  void read_block(int level, const std::string& field, std::size_t block, double* values) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace cttk
