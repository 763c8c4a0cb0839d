// MPI starts once in a process, so each of these tests runs in one of its own.
#include "core/parallel/runtime.hpp"

#include <gtest/gtest.h>
#include <mpi.h>

#include <Kokkos_Core.hpp>

namespace cttk {
namespace {

bool mpi_has_stopped() {
  int stopped = 0;
  MPI_Finalized(&stopped);
  return stopped != 0;
}

bool kokkos_stopped_before_mpi = false;

void watch_kokkos() {
  Kokkos::push_finalize_hook([] { kokkos_stopped_before_mpi = !mpi_has_stopped(); });
}

TEST(Runtime, StopsKokkosAndThenItsOwnMpi) {
  {
    const Runtime runtime;
    watch_kokkos();
  }
  EXPECT_TRUE(kokkos_stopped_before_mpi);
  EXPECT_TRUE(mpi_has_stopped());
}

TEST(Runtime, KeepsKokkosUntilTheHostStopsMpi) {
  MPI_Init(nullptr, nullptr);
  for (int solve = 0; solve < 2; ++solve) const Runtime runtime;
  EXPECT_TRUE(Kokkos::is_initialized());
  watch_kokkos();
  MPI_Finalize();
  EXPECT_TRUE(kokkos_stopped_before_mpi);
}

TEST(Runtime, PlansWithoutKokkos) {
  const Runtime planning(Runtime::Parts::mpi);
  const int threads = host_threads();
  EXPECT_FALSE(current_device());
  EXPECT_FALSE(Kokkos::is_initialized());
  const Runtime computing;
  EXPECT_EQ(host_threads(), threads);
}

TEST(Runtime, LeavesTheHostsKokkosRunning) {
  Kokkos::initialize();
  { const Runtime runtime; }
  EXPECT_TRUE(Kokkos::is_initialized());
  Kokkos::finalize();
}

}  // namespace
}  // namespace cttk
