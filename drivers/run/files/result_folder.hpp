#pragma once

#include <filesystem>

#include "core/parallel/communicator.hpp"
#include "drivers/output/store/solution_writer.hpp"
#include "drivers/run/summary.hpp"

namespace cttk {

// The folder that a solve writes to. Every call but the paths is collective.
class ResultFolder {
 public:
  // Makes it, and throws BadInput at once unless every rank can write a solution there.
  ResultFolder(std::filesystem::path folder, Communicator comm, const IoHints& hints = {});

  std::filesystem::path solution() const { return folder_ / "solution.h5"; }
  std::filesystem::path checkpoint() const { return folder_ / "checkpoint.h5"; }
  std::filesystem::path scratch() const { return folder_ / "horizon-search.h5"; }
  bool has_checkpoint() const;

  // Writes the three small files, runs `commit_solution`, and only then lets them replace the earlier ones.
  void publish(const Summary& summary, const SolutionHeader& header,
               const std::function<void(Sync)>& commit_solution) const;

  // Beside an earlier solution these are failed-summary.json and failed-history.csv, so that it keeps its
  // own.
  void record_failure(const Summary& summary) const;

 private:
  void on_first_rank(const std::function<void()>& work) const;

  std::filesystem::path folder_;
  Communicator comm_;
};

}  // namespace cttk
