// Runs the tests on every rank. Only rank 0 lists them, but a failure anywhere fails the run.
#include <gtest/gtest.h>

#include "core/parallel/communicator.hpp"
#include "core/parallel/runtime.hpp"

int main(int argc, char** argv) {
  const cttk::Runtime runtime;
  const cttk::Communicator comm(MPI_COMM_WORLD);
  if (comm.rank() != 0) GTEST_FLAG_SET(brief, true);
  testing::InitGoogleTest(&argc, argv);
  return static_cast<int>(comm.max(RUN_ALL_TESTS()));
}
