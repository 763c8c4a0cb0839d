#include "drivers/output/store/atomic_file.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <fstream>

#include "tests/drivers/output/store/synthetic_solution.hpp"
#include "tests/support/cluster.hpp"

namespace cttk::test {
namespace {

namespace fs = std::filesystem;
using testing::IsSubstring;

TEST(AtomicFile, AFullDiskKeepsTheEarlierText) {
  const ScratchFolder folder;
  write_text_atomically(folder / "summary.json", "earlier");
  const std::string message = message_of<std::runtime_error>([&] {
    const FileSizeLimit limit(10);
    write_text_atomically(folder / "summary.json", std::string(100, 'x'));
  });
  EXPECT_PRED_FORMAT2(IsSubstring, "summary.json", message);
  EXPECT_EQ(contents(folder / "summary.json"), "earlier");
  EXPECT_EQ(files_in(folder.path()), 1);
}

TEST(AtomicFile, OnlyAReplacementIsSyncedAndBeforeItsRename) {
  const ScratchFolder folder;
  const auto write = [&] { write_text_atomically(folder / "a", "text"); };
  EXPECT_TRUE(synced_by(write).empty());
  const std::vector<fs::path> synced = synced_by(write);
  ASSERT_EQ(synced.size(), 2);
  EXPECT_PRED_FORMAT2(IsSubstring, "a.partial-", synced[0].string());
  EXPECT_EQ(synced[1], fs::canonical(folder.path()));
}

TEST(AtomicFile, TwoWritersInOneProcessKeepApart) {
  const ScratchFolder folder;
  PendingFile first(folder / "a");
  first.write("first");
  write_text_atomically(folder / "a", "second");
  first.commit();
  EXPECT_EQ(contents(folder / "a"), "first");
}

TEST(AtomicFile, TakesTheLongestNameThatAFileCanHave) {
  const ScratchFolder folder;
  write_text_atomically(folder / std::string(255, 'a'), "text");
  EXPECT_EQ(contents(folder / std::string(255, 'a')), "text");
}

bool is_swept(const std::string& suffix, int hours_old) {
  const ScratchFolder folder;
  const fs::path file = folder / ("a.h5.partial-" + suffix);
  std::ofstream(file) << "unfinished";
  fs::last_write_time(file, fs::last_write_time(file) - std::chrono::hours(hours_old));
  write_text_atomically(folder / "a.h5", "");
  return !fs::exists(file);
}

std::string this_host() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

TEST(AtomicFile, ClearsWhatADeadProcessLeftButNotALiveOnesWork) {
  EXPECT_TRUE(is_swept(this_host() + "-2000000000-0007", 0));
  EXPECT_FALSE(is_swept(this_host() + "-1-0007", 25));
}

TEST(AtomicFile, ClearsWhatOtherHostsLeftOnlyAfterADay) {
  for (const std::string& suffix :
       {std::string("elsewhere-2000000000-0007"), this_host() + "-2000000000-5-0007",
        std::string("2000000000"), std::string("2000000000.partial-2000000000")}) {
    EXPECT_FALSE(is_swept(suffix, 23)) << suffix;
    EXPECT_TRUE(is_swept(suffix, 25)) << suffix;
  }
  EXPECT_FALSE(is_swept("notes", 25));
}

}  // namespace
}  // namespace cttk::test
