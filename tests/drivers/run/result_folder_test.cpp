#include "drivers/run/files/result_folder.hpp"

#include <gtest/gtest.h>

#include <optional>

#include "core/parallel/errors.hpp"
#include "tests/drivers/output/store/synthetic_solution.hpp"
#include "tests/support/cluster.hpp"

namespace cttk::test {
namespace {

namespace fs = std::filesystem;
using testing::IsSubstring;

class ResultsOnSeveralNodes : public testing::Test {
 protected:
  ResultsOnSeveralNodes() {
    std::string name = own.path().string();
    comm.broadcast(name, 0);
    shared = name;
    made.add("K", [](const Real3& x) { return x[0]; });
  }
  ~ResultsOnSeveralNodes() override { MPI_Barrier(comm.get()); }

  std::string refusal_of(const fs::path& folder) const {
    return message_of<BadInput>([&] { const ResultFolder results(folder, comm); });
  }

  // Returns the refusal. A folder that is not refused must take both large files.
  std::string refusal_or_use_of(const fs::path& folder) const {
    std::optional<ResultFolder> results;
    std::string refusal = message_of<BadInput>([&] { results.emplace(folder, comm); });
    if (!results) return refusal;
    for (const fs::path& path : {results->checkpoint(), results->solution()}) {
      made.write(path, comm.get());
      EXPECT_TRUE(fs::exists(path));
    }
    return {};
  }

  NodeForEachRank nodes;
  Communicator comm{MPI_COMM_WORLD};
  ScratchFolder own;
  fs::path shared;
  Synthetic made{{0, 0, 0}, {1, 1, 1}, {8, 8, 8}, "pppppp"};
};

TEST_F(ResultsOnSeveralNodes, TryingTheFolderLeavesNothingInIt) {
  const ResultFolder results(shared / "out", comm);
  MPI_Barrier(comm.get());
  EXPECT_EQ(files_in(shared / "out"), 0);
}

TEST_F(ResultsOnSeveralNodes, AFolderThatIsNotSharedIsRefusedAtOnce) {
  // Like a node's own disk, this path leads each rank to another place.
  const fs::path before = fs::current_path();
  fs::current_path(own.path());
  const std::string refusal = refusal_of("/proc/self/cwd/out");
  fs::current_path(before);
  EXPECT_PRED_FORMAT2(IsSubstring, "rank 1 cannot see", refusal);
}

TEST_F(ResultsOnSeveralNodes, AFolderThatOneRankSeesButCannotWriteToIsRefusedAtOnce) {
  std::optional<ReadOnlyMounts> read_only;
  if (comm.rank() == 1) read_only.emplace();
  EXPECT_PRED_FORMAT2(IsSubstring, "Read-only file system", refusal_of(shared / "out"));
}

TEST_F(ResultsOnSeveralNodes, EveryRankSyncsASolutionThatReplacesAnotherOrACheckpoint) {
  const ResultFolder results(shared, comm);
  const auto syncs_solution = [&] {
    const std::vector<double> block(volume(made.header.padded_block_size(0)));
    SolutionWriter writer(comm, results.solution(), made.header);
    writer.write({{0, "K", 0, comm.rank() == 1 ? 1U : 0U, block.size(), block.data()}});
    const std::vector<fs::path> synced =
        synced_by([&] { results.publish({}, made.header, [&](Sync sync) { writer.commit(sync); }); });
    return !synced.empty() && synced[0].filename().string().rfind("solution.h5.partial-", 0) == 0;
  };
  EXPECT_FALSE(syncs_solution());
  EXPECT_TRUE(syncs_solution());

  if (comm.rank() == 0) fs::rename(results.solution(), results.checkpoint());
  EXPECT_TRUE(syncs_solution());
}

// Whether it works depends on the MPI library.
TEST_F(ResultsOnSeveralNodes, AColonWorksOrIsRefusedAtOnce) {
  const std::string refusal = refusal_or_use_of(shared / "12:30");
  EXPECT_TRUE(refusal.empty() || refusal.find("colon") != std::string::npos) << refusal;
}

#ifdef OPEN_MPI
TEST_F(ResultsOnSeveralNodes, ALongPathIsRefusedAtOnceAndTheLongestOtherWorks) {
  std::size_t length = 250;
  for (std::string refusal; !(refusal = refusal_or_use_of(shared / std::string(length, 'a'))).empty();
       --length)
    ASSERT_PRED_FORMAT2(IsSubstring, "the path is too long", refusal);
  EXPECT_LT(length, 238);
}
#endif

}  // namespace
}  // namespace cttk::test
