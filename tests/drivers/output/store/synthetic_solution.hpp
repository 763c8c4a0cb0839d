// Solution files whose fields are known in closed form.
#pragma once

#include <filesystem>
#include <functional>

#include "drivers/output/store/solution_writer.hpp"

namespace cttk::test {

using ClosedForm = std::function<double(const Real3&)>;

struct Synthetic {
  // One block on level 0; `boundary` has a letter for each face: periodic, reflective or asymptotic.
  Synthetic(const Real3& lower, const Real3& upper, const Int3& cells, const std::string& boundary,
            int order = 4);

  // Adds a level of cubic blocks, from `first` to `last`.
  void refine(int block_size, const Int3& first, const Int3& last);
  void add(const std::string& field, ClosedForm form, const Parity& parity = even_parity);

  Real3 centre(int level, const Int3& cell) const;

  // Ghosts hold the closed form too, and a field without one is left zero. Rank 1, if there is one, gets no
  // blocks.
  void write(const std::filesystem::path& path, MPI_Comm comm = MPI_COMM_SELF,
             const IoHints& hints = {}) const;

  SolutionHeader header;
  std::map<std::string, ClosedForm> forms;
};

// A folder that is removed with all that is in it.
class ScratchFolder {
 public:
  ScratchFolder();
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(const std::string& name) const { return path_ / name; }

 private:
  std::filesystem::path path_;
};

// Stands in for a full disk while it lives.
class FileSizeLimit {
 public:
  explicit FileSizeLimit(std::size_t bytes);
  ~FileSizeLimit();
  FileSizeLimit(const FileSizeLimit&) = delete;
  FileSizeLimit& operator=(const FileSizeLimit&) = delete;

 private:
  std::size_t earlier_;
};

std::vector<Real3> random_points(std::size_t count, const Real3& lower, const Real3& upper);
std::string contents(const std::filesystem::path& path);
long files_in(const std::filesystem::path& folder);

// The message of the Failure that `action` throws.
template <class Failure>
std::string message_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const Failure& failure) {
    return failure.what();
  }
  return "nothing was thrown";
}

}  // namespace cttk::test
