#include <gtest/gtest.h>

#include <cmath>
#include <future>

#include "cttk/solution.hpp"
#include "drivers/hdf5/dataset.hpp"
#include "tests/drivers/output/store/synthetic_solution.hpp"

namespace cttk::test {
namespace {

using testing::IsSubstring;

double cubic(const Real3& x) { return x[0] * x[1] * x[2] - x[1]; }

class Reader : public testing::Test {
 protected:
  Reader() {
    Synthetic made({0, 0, 0}, {1, 1, 1}, {8, 8, 8}, "aaaaaa");
    made.refine(8, {0, 0, 0}, {1, 0, 0});
    made.add("rho", cubic);
    made.write(path);
  }

  ScratchFolder folder;
  std::string path = folder / "solution.h5";
};

TEST_F(Reader, ThreadsMayOpenAndEvaluateAtOnce) {
  const v1::Solution shared(path);
  const auto count_wrong = [&] {
    const v1::Solution own(path);
    int wrong = 0;
    for (const Real3& x : random_points(1000, {0, 0, 0}, {1, 1, 1})) {
      const std::vector<double> row = shared.evaluate({{x[0], x[1], x[2]}});
      wrong +=
          std::abs(row[shared.column("rho")] - cubic(x)) > 1e-14 || row != own.evaluate({{x[0], x[1], x[2]}});
    }
    return wrong;
  };
  std::array<std::future<int>, 8> threads;
  for (auto& thread : threads) thread = std::async(std::launch::async, count_wrong);
  for (auto& thread : threads) EXPECT_EQ(thread.get(), 0);
}

TEST_F(Reader, AnOpenSolutionOutlastsItsReplacement) {
  const v1::Solution solution(path);
  Synthetic({0, 0, 0}, {1, 1, 1}, {8, 8, 8}, "aaaaaa").write(path);
  EXPECT_NEAR(solution.evaluate({{0.5, 0.5, 0.5}})[solution.column("rho")], -0.375, 1e-14);
}

TEST_F(Reader, OpensAFileThatTheHostHasOpenAndLeavesItOpen) {
  for (const bool writable : {false, true}) {
    const unsigned mode = writable ? H5F_ACC_RDWR : H5F_ACC_RDONLY;  // nvcc garbles these in a braced list
    for (const H5F_close_degree_t degree : {H5F_CLOSE_DEFAULT, H5F_CLOSE_SEMI, H5F_CLOSE_STRONG}) {
      const hdf5::Handle access(H5Pcreate(H5P_FILE_ACCESS), "make a property list");
      H5Pset_fclose_degree(access, degree);
      const hdf5::Handle file(H5Fopen(path.c_str(), mode, access), "open the file");
      const hdf5::Handle group(H5Gopen2(file, "level_0", H5P_DEFAULT), "open a group");
      {
        const v1::Solution solution(path);
        EXPECT_NEAR(solution.evaluate({{0.5, 0.5, 0.5}})[solution.column("rho")], -0.375, 1e-14);
      }
      EXPECT_GT(H5Lexists(group, "rho", H5P_DEFAULT), 0);
    }
  }
}

TEST_F(Reader, ClosingLeavesTheHostsFilesAloneAfterHdf5HasRestarted) {
  H5close();  // so that both rounds count their identifiers from the same start
  auto solution = std::make_unique<v1::Solution>(path);
  EXPECT_EQ(H5Fget_obj_count(H5F_OBJ_ALL, H5F_OBJ_ALL), 0);
  H5close();  // as MPI_Finalize does
  const hdf5::Handle file(H5Fcreate((folder / "host.h5").c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT),
                          "create");
  EXPECT_NEAR(solution->evaluate({{0.5, 0.5, 0.5}})[solution->column("rho")], -0.375, 1e-14);
  solution.reset();
  EXPECT_GT(H5Iis_valid(file), 0);
}

TEST_F(Reader, AnArrayThatCannotBeMappedIsReadOnOpening) {
  {
    const hdf5::Handle file(H5Fopen(path.c_str(), H5F_ACC_RDWR, H5P_DEFAULT), "edit");
    const auto before = hdf5::Dataset::open(file, "level_0/rho");
    H5Ldelete(file, "level_0/rho", H5P_DEFAULT);
    const auto swapped = hdf5::Dataset::create(file, "level_0/rho", H5T_IEEE_F64BE, before.shape());
    swapped.write(swapped.whole(), before.read<double>().data());
  }
  const v1::Solution solution(path);
  EXPECT_NEAR(solution.evaluate({{0.5, 0.75, 0.75}})[solution.column("rho")], cubic({0.5, 0.75, 0.75}),
              1e-14);
}

TEST_F(Reader, FailuresGiveAStatusAndAMessageAndPrintNothing) {
  testing::internal::CaptureStderr();
  cttk_solution* solution = nullptr;
  ASSERT_EQ(cttk_open(path.c_str(), &solution), CTTK_OK);
  EXPECT_EQ(cttk_column_index(solution, "nothing"), -1);
  EXPECT_EQ(cttk_column_name(solution, cttk_column_count(solution)), nullptr);
  EXPECT_EQ(cttk_evaluate(solution, 0, nullptr, nullptr), CTTK_OK);
  EXPECT_EQ(cttk_evaluate(solution, 1, nullptr, nullptr), CTTK_BAD_INPUT);
  cttk_close(solution);
  EXPECT_PRED_FORMAT2(IsSubstring, "outside", message_of<v1::Error>([&] {
                        v1::Solution(path).evaluate({{2, 0, 0}});
                      }));

  std::filesystem::resize_file(path, 3000);
  EXPECT_EQ(cttk_open(path.c_str(), &solution), CTTK_BAD_INPUT);
  EXPECT_EQ(solution, nullptr);
  EXPECT_PRED_FORMAT2(IsSubstring, "truncated", cttk_error());
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
}

// tests/data/README.md gives the closed forms.
TEST(FormatOne, StillOpensAndGivesItsKnownValues) {
  const v1::Solution solution(CTTK_SOURCE_DIR "/tests/data/format-1.h5");
  for (const auto& [x, y, z] : {Point{-0.3, 0.7, 0.2}, Point{3.1, -2.2, -3.3}}) {
    const std::vector<double> row = solution.evaluate({{x, y, z}});
    const double r = std::hypot(x + 1, y + 1, z);
    const double psi = 1 + x / 64 + 0.5 / r;
    const double Abar_xz = y * z - 0.75 * (y + 1) * z / std::pow(r, 5);
    EXPECT_NEAR(row[solution.column("psi")], psi, 1e-13);
    EXPECT_NEAR(row[solution.column("K")], x + 16 * y + 256 * z * z, 1e-11);
    EXPECT_NEAR(row[solution.column("kxz")], Abar_xz / (psi * psi), 1e-13);
    EXPECT_NEAR(row[solution.column("rho")], x * x + y * y + z * z, 1e-13);
    EXPECT_NEAR(row[solution.column("lapse")], 1 / (psi * psi), 1e-13);
    EXPECT_NEAR(row[solution.column("phi")], x * y, 1e-13);
    EXPECT_NEAR(row[solution.column("Pi_phi")], x * x * x, 1e-13);
  }
}

}  // namespace
}  // namespace cttk::test
