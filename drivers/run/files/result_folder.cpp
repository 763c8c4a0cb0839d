#include "drivers/run/files/result_folder.hpp"

#include <fmt/format.h>

#include <list>

#include "core/parallel/errors.hpp"
#include "drivers/output/store/xdmf.hpp"

namespace cttk {

ResultFolder::ResultFolder(std::filesystem::path folder, Communicator comm, const IoHints& hints)
    : folder_(std::move(folder)), comm_(std::move(comm)) {
  try {
    on_first_rank([&] {
      // Each clears away what a killed run left, and refuses a folder of its name.
      for (const char* name : {"solution.h5", "solution.xdmf", "summary.json", "history.csv",
                               "failed-summary.json", "failed-history.csv"})
        const PendingFile sweep(folder_ / name);
    });
    try_writing_solution(comm_, checkpoint(), hints);  // the longer of the two paths
  } catch (const std::runtime_error& error) {
    throw BadInput(fmt::format("cannot write to the output folder {}: {}", folder_.string(), error.what()));
  }
}

void ResultFolder::on_first_rank(const std::function<void()>& work) const {
  comm_.agree([&] {
    if (comm_.rank() == 0) work();
  });
}

bool ResultFolder::has_checkpoint() const {
  std::error_code ignored;
  return comm_.max(std::filesystem::exists(checkpoint(), ignored) ? 1 : 0) > 0;
}

void ResultFolder::publish(const Summary& summary, const SolutionHeader& header,
                           const std::function<void(Sync)>& commit_solution) const {
  std::list<PendingFile> files;
  on_first_rank([&] {
    files.emplace_back(folder_ / "solution.xdmf").write(xdmf_text(solution().filename().string(), header));
    files.emplace_back(folder_ / "history.csv").write(history_csv(summary));
    files.emplace_back(folder_ / "summary.json").write(summary_json(summary));
  });
  // The results replace the checkpoint too.
  const Sync sync = has_checkpoint() ? Sync::always : Sync::if_replacing;
  commit_solution(sync);
  on_first_rank([&] {
    for (PendingFile& file : files) file.commit(sync);
    std::error_code ignored;
    for (const auto& outdated :
         {checkpoint(), folder_ / "failed-summary.json", folder_ / "failed-history.csv"})
      std::filesystem::remove(outdated, ignored);
  });
}

void ResultFolder::record_failure(const Summary& summary) const {
  on_first_rank([&] {
    const std::string prefix = std::filesystem::exists(solution()) ? "failed-" : "";
    write_text_atomically(folder_ / (prefix + "history.csv"), history_csv(summary));
    write_text_atomically(folder_ / (prefix + "summary.json"), summary_json(summary));
  });
}

}  // namespace cttk
