#include <gtest/gtest.h>

#include "core/parallel/communicator.hpp"
#include "cttk/solution.hpp"
#include "cttk/solve.hpp"
#include "tests/drivers/output/store/synthetic_solution.hpp"
#include "tests/support/cluster.hpp"

namespace cttk::test {
namespace {

using testing::IsSubstring;

class SolverInCode : public testing::Test {
 protected:
  SolverInCode() {
    comm.broadcast(folder, 0);
    problem.settings = {
        "domain.lower=[0, 0, 0]",    "domain.upper=[1, 1, 1]",
        "domain.cells=16",           "domain.boundary=periodic",
        "matter.fields.phi.value=0", "matter.fields.phi.momentum=\"1 + 0.1 * sin(2 * pi * x)\""};
  }
  ~SolverInCode() override { MPI_Barrier(comm.get()); }

  std::string failure() const {
    return message_of<v1::Error>([&] { solver.solve(problem, folder); });
  }

  v1::Solver solver;
  Communicator comm{MPI_COMM_WORLD};
  ScratchFolder own;
  std::string folder = own.path();
  v1::Problem problem;
};

TEST_F(SolverInCode, AProgressCallbackThatThrowsStopsEveryRank) {
  int calls = 0;
  problem.progress = [&](const std::string&) {
    ++calls;
    throw std::runtime_error("cancelled");
  };
  EXPECT_EQ(failure(), "cancelled");
  EXPECT_EQ(calls, comm.rank() == 0 ? 1 : 0);
  EXPECT_FALSE(std::filesystem::exists(folder + "/solution.h5"));
}

TEST_F(SolverInCode, AFunctionMayThrowAnythingOnOneRank) {
  problem.fields = {
      {"chi", [&](double, double, double) { return comm.rank() == 1 ? throw 7 : 0.0; }, nullptr}};
  EXPECT_PRED_FORMAT2(IsSubstring, "not a std::exception", failure());
}

TEST_F(SolverInCode, SeveralNodesWriteWhatOneDoes) {
  problem.settings.insert(problem.settings.end(), {"domain.cells=32", "solver.tolerance=1e-4"});
  const std::vector<v1::Point> points{{0.1, 0.2, 0.3}, {0.9, 0.6, 0.4}, {0.4, 0.1, 0.8}, {0.7, 0.9, 0.9}};
  const v1::Solution one(solver.solve(problem, folder + "/one").solution);
  const NodeForEachRank nodes;
  const v1::Solution several(solver.solve(problem, folder + "/several").solution);
  EXPECT_EQ(several.evaluate(points), one.evaluate(points));
}

}  // namespace
}  // namespace cttk::test
