#include "drivers/output/store/solution_file.hpp"

#include <gtest/gtest.h>
#include <sys/mman.h>

#include <thread>

#include "core/parallel/errors.hpp"
#include "drivers/hdf5/attribute.hpp"
#include "drivers/hdf5/dataset.hpp"
#include "drivers/hdf5/file.hpp"
#include "drivers/output/store/atomic_file.hpp"
#include "drivers/output/store/parallel_hdf5.hpp"
#include "drivers/output/store/xdmf.hpp"
#include "tests/drivers/output/store/synthetic_solution.hpp"
#include "tests/support/cluster.hpp"

namespace cttk::test {
namespace {

namespace fs = std::filesystem;
using testing::IsSubstring;

double ramp(const Real3& x) { return x[0] + 100 * x[1] + 10000 * x[2]; }

Synthetic two_levels() {
  Synthetic made({0, 0, 0}, {12, 8, 10}, {12, 8, 10}, "ppaara");
  made.refine(8, {0, 0, 0}, {2, 1, 0});
  made.add("K", ramp);
  return made;
}

// These also run on several ranks, which all use the folder of rank 0.
class ParallelWriter : public testing::TestWithParam<IoHints> {
 protected:
  ParallelWriter() {
    std::string name = (folder / "solution.h5").string();
    comm.broadcast(name, 0);
    path = name;
  }
  ~ParallelWriter() override { MPI_Barrier(MPI_COMM_WORLD); }

  ScratchFolder folder;
  fs::path path;
  Communicator comm{MPI_COMM_WORLD};
  bool last_rank = comm.rank() == comm.size() - 1;
};

TEST_P(ParallelWriter, EveryCellLandsInItsPlaceThoughARankHasNoBlock) {
  const Synthetic made = two_levels();
  made.write(path, MPI_COMM_WORLD, GetParam());

  const auto array = hdf5::Dataset::open(hdf5::open_file(path), "level_1/K");
  ASSERT_EQ(array.shape(), (hdf5::Shape{6, 14, 14, 14}));
  const std::vector<double> values = array.read<double>();
  for (int n = 0; n < 6 * 14 * 14 * 14; ++n) {
    const int block = n / (14 * 14 * 14);
    const Int3 cell{8 * (block % 3) + n % 14 - 3, 8 * (block / 3) + n / 14 % 14 - 3, n / (14 * 14) % 14 - 3};
    ASSERT_EQ(values[n], ramp(made.centre(1, cell)));
  }
}

TEST_P(ParallelWriter, AFieldThatIsLeftReadsAsZeroThoughAnEarlierFileHadValuesThere) {
  Synthetic made = two_levels();
  made.add("u", ramp);
  made.write(path, MPI_COMM_WORLD, GetParam());
  made.forms.erase("u");
  made.write(path, MPI_COMM_WORLD, GetParam());

  const hdf5::Handle file = hdf5::open_file(path);
  EXPECT_EQ(hdf5::Dataset::open(file, "level_0/u").read<double>(), std::vector<double>(18L * 14 * 16));
  EXPECT_EQ(hdf5::Dataset::open(file, "level_1/u").read<double>(), std::vector<double>(6L * 14 * 14 * 14));
}

TEST_P(ParallelWriter, ARankOpensTheFileOnceAndWritesEachDatasetInOneCall) {
  SolutionHeader header = two_levels().header;
  header.fields = {{"K"}, {"u"}};
  const std::size_t share = 6 / comm.size();
  const std::size_t stride = volume(header.padded_block_size(1)) + 1;  // the blocks lie apart
  const std::vector<double> values(6 * stride);
  const std::size_t first = share * comm.rank();
  IoHints hints = GetParam();
  if (!hints.empty()) hints["striping_factor"] = "7";

  std::optional<SolutionWriter> writer;
  const FileCalls opening = file_calls_of([&] { writer.emplace(comm, path, header, hints); });
  const FileCalls writing = file_calls_of([&] {
    for (const char* field : {"K", "u"})
      writer->write({{1, field, first, last_rank ? 6 - first : share, stride, values.data()}});
  });
  writer->close();

  const bool collective = hints.count("collective_buffering") > 0;
  EXPECT_EQ(opening.mpi_opens + writing.mpi_opens, hints.empty() ? 0 : 1);
  EXPECT_EQ(opening.striping_factor, !hints.empty() && comm.rank() == 0 ? "7" : "");
  EXPECT_EQ(hints.empty() ? writing.posix_writes : writing.independent_writes, collective ? 0 : 2);
  EXPECT_EQ(writing.collective_writes, collective ? 2 : 0);
  if (comm.rank() > 0) {
    EXPECT_EQ(opening.mpi_reads + writing.mpi_reads, 0);
  }
}

TEST(IoHints, LargeFilesAreStripedUnlessTheUserSaysOtherwise) {
  constexpr std::uint64_t GiB = 1 << 30;
  EXPECT_EQ(with_default_hints({}, GiB / 4, 100).count("striping_factor"), 0);
  EXPECT_EQ(with_default_hints({}, 3 * GiB, 100).at("striping_factor"), "12");
  EXPECT_EQ(with_default_hints({}, 3 * GiB, 5).at("striping_factor"), "5");
  EXPECT_EQ(with_default_hints({{"striping_factor", "2"}}, 3 * GiB, 100).at("striping_factor"), "2");
}

// It needs 19 GB of disk: run it with --gtest_also_run_disabled_tests.
TEST_P(ParallelWriter, DISABLED_OneRankWritesMoreThan2To31Cells) {
  Synthetic made({0, 0, 0}, {1, 1, 1}, {1536, 1280, 1152}, "pppppp", 2);
  SolutionHeader& header = made.header;
  header.fields = {{"u"}};
  header.levels = {{{128, 128, 128}, {}}};
  for (int n = 0; n < 12 * 10 * 9; ++n) header.levels[0].blocks.push_back({n % 12, n / 12 % 10, n / 120});
  const std::size_t blocks = header.levels[0].blocks.size();
  const std::size_t block_size = volume(header.padded_block_size(0));
  const std::size_t bytes = blocks * block_size * sizeof(double);

  // Pages that are only read take no memory.
  void* memory =
      mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  ASSERT_NE(memory, MAP_FAILED);
  auto* values = static_cast<double*>(memory);
  for (std::size_t n = 1; n <= blocks; ++n) values[n * block_size - 1] = static_cast<double>(n);
  SolutionWriter writer(comm, path, header, GetParam());
  writer.write({{0, "u", 0, last_rank ? blocks : 0, block_size, values}});
  writer.commit();
  munmap(memory, bytes);

  const SolutionFile file(path);
  for (std::size_t n = 1; n <= blocks; ++n) ASSERT_EQ(file.values(0, "u")[n * block_size - 1], n);
  std::vector<double> last(block_size);
  file.read_block(0, "u", blocks - 1, last.data());
  EXPECT_EQ(last.back(), blocks);
}

TEST_P(ParallelWriter, AFullDiskFailsOnAllRanksAndKeepsTheEarlierFile) {
  two_levels().write(path, MPI_COMM_WORLD, GetParam());
  const std::string earlier = contents(path);
  const std::string message = message_of<std::runtime_error>([&] {
    const FileSizeLimit limit(20000);
    two_levels().write(path, MPI_COMM_WORLD, GetParam());
  });
  MPI_Barrier(MPI_COMM_WORLD);
  EXPECT_PRED_FORMAT2(IsSubstring, "cannot write", message);
  EXPECT_TRUE(contents(path) == earlier);
  EXPECT_EQ(files_in(path.parent_path()), 1);
}

TEST_P(ParallelWriter, AFaultOnTheLastRankReachesAll) {
  const std::string message = message_of<std::runtime_error>([&] {
    SolutionWriter writer(comm, path, two_levels().header, GetParam());
    writer.write({{0, last_rank ? "unheard of" : "K"}});
  });
  MPI_Barrier(MPI_COMM_WORLD);
  EXPECT_PRED_FORMAT2(IsSubstring, "unheard of", message);
  EXPECT_EQ(files_in(path.parent_path()), 0);
}

TEST_P(ParallelWriter, ARankThatGivesUpAloneDoesNotWaitForTheOthers) {
  const Communicator failures(MPI_COMM_WORLD);
  auto writer = std::make_unique<SolutionWriter>(comm, path, two_levels().header, GetParam());
  writer->write({{0, "K"}});
  if (last_rank) writer.reset();

  MPI_Request barrier = MPI_REQUEST_NULL;
  MPI_Ibarrier(failures.get(), &barrier);
  int all_here = 0;
  for (int tries = 0; tries < 2000 && all_here == 0; ++tries) {
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
    MPI_Test(&barrier, &all_here, MPI_STATUS_IGNORE);
  }
  EXPECT_TRUE(all_here);
  writer.reset();
  MPI_Wait(&barrier, MPI_STATUS_IGNORE);
}

TEST_P(ParallelWriter, AFileWithUnwrittenBlocksNeverAppears) {
  SolutionWriter writer(comm, path, two_levels().header, GetParam());
  EXPECT_THROW(writer.commit(), std::runtime_error);
  EXPECT_FALSE(fs::exists(path));
}

TEST_P(ParallelWriter, AFolderInTheFilesPlaceIsBadInputOnAllRanks) {
  EXPECT_THROW(SolutionWriter(comm, path.parent_path(), two_levels().header, GetParam()), BadInput);
}

INSTANTIATE_TEST_SUITE_P(Transports, ParallelWriter,
                         testing::Values(IoHints{}, IoHints{{"access_style", "write_once"}},
                                         IoHints{{"collective_buffering", "true"}}));

TEST(SolutionFile, GivesBackTheHeaderThatWasWritten) {
  const ScratchFolder folder;
  Synthetic made = two_levels();
  made.header.run_file = "# naïve\n" + std::string(200000, '#');
  made.header.converged = false;
  made.header.scalars = {"a/b:φ"};
  made.add(stored_value_name("a/b:φ"), ramp, {1, 1, -1});
  made.header.punctures = {{{1, 2, 3}, 4, {5, 6, 7}, {8, 9, 10}}};
  made.header.parameters = {{"m", 0.1}};
  made.header.solver_state = {{"empty", {}}, {"history", std::vector<double>(100000, 2.5)}};
  made.write(folder / "new folder/é.h5");

  const SolutionFile file(folder / "new folder/é.h5");
  const SolutionHeader& header = file.header();
  EXPECT_TRUE(header.run_file == made.header.run_file);
  EXPECT_FALSE(header.converged);
  EXPECT_EQ(header.domain.faces, made.header.domain.faces);
  EXPECT_EQ(header.scalars, made.header.scalars);
  EXPECT_EQ(header.fields.at(1).parity[2], -1);
  EXPECT_EQ(header.punctures.at(0).spin[2], 10);
  EXPECT_EQ(header.parameters, made.header.parameters);
  EXPECT_TRUE(header.solver_state == made.header.solver_state);

  std::vector<double> block(volume({14, 14, 14}));
  file.read_block(1, "field_a/b:φ", 4, block.data());
  EXPECT_EQ(block[0], ramp(made.centre(1, {5, 5, -3})));
  file.read_block(1, "Axx", 4, block.data());
  EXPECT_EQ(block, std::vector<double>(block.size(), 0));
}

class BadSolutionFile : public testing::Test {
 protected:
  BadSolutionFile() { two_levels().write(path); }

  void expect_refusal(const char* cause) const {
    const std::string message = message_of<BadInput>([&] { const SolutionFile file(path); });
    EXPECT_PRED_FORMAT2(IsSubstring, path.string(), message);
    EXPECT_PRED_FORMAT2(IsSubstring, cause, message);
  }

  hdf5::Handle edit() const { return {H5Fopen(path.c_str(), H5F_ACC_RDWR, H5P_DEFAULT), "edit"}; }

  void set(const char* name, int value) const {
    const hdf5::Handle file = edit();
    H5Adelete(file, name);
    hdf5::write_attribute(file, name, value);
  }

  ScratchFolder folder;
  fs::path path = folder / "solution.h5";
};

TEST_F(BadSolutionFile, IsRefusedIfMissingOrNotHdf5) {
  fs::remove(path);
  expect_refusal("No such file");
  write_text_atomically(path, "x,y,z\n");
  expect_refusal("not an HDF5 file");
}

TEST_F(BadSolutionFile, IsRefusedIfTruncated) {
  for (const auto size : {fs::file_size(path) - 8, fs::file_size(path) / 2, std::uintmax_t{20}}) {
    fs::resize_file(path, size);
    expect_refusal("truncated");
  }
}

TEST_F(BadSolutionFile, IsRefusedIfForeign) {
  hdf5::create_file(path).close();
  expect_refusal("not a cttk solution");
}

TEST_F(BadSolutionFile, IsRefusedIfNewer) {
  set("format_version", 4);
  expect_refusal("format version 4, which is newer");
}

TEST_F(BadSolutionFile, IsRefusedIfArraysDisagreeWithTheHeader) {
  set("ghosts", 4);
  expect_refusal("level_0/K has the wrong shape");
  set("ghosts", 3);
  H5Ldelete(edit(), "level_1/K", H5P_DEFAULT);
  expect_refusal("level_1/K is missing");
}

TEST_F(BadSolutionFile, IsRefusedIfABlockLeavesTheBox) {
  const int far = 3;
  hdf5::Dataset::open(edit(), "level_1/blocks").write({{0, 0}, {1, 1}}, &far);
  expect_refusal("level 1 has a block outside the box");
}

TEST(SolutionHeader, ALevelThatLeavesTheOneBelowIsInconsistent) {
  Synthetic made = two_levels();
  made.refine(8, {0, 0, 1}, {0, 0, 2});
  EXPECT_EQ(find_inconsistency(made.header), "level 2 does not lie inside level 1");
}

TEST(Xdmf, UsersNamesStayText) {
  Synthetic made = two_levels();
  made.add("field_<a&\"b>", ramp);
  const std::string xml = xdmf_text("solution.h5", made.header);
  EXPECT_PRED_FORMAT2(IsSubstring, "Name=\"field_&lt;a&amp;&quot;b&gt;\"", xml);
  EXPECT_PRED_FORMAT2(IsSubstring, "solution.h5:/level_1/field_%3Ca%26%22b%3E<", xml);
}

}  // namespace
}  // namespace cttk::test
