// The estimate of the message buffers, against what Kokkos Tools' hooks see allocated.
#include "drivers/run/meshing/memory.hpp"

#include <unistd.h>

#include <cstring>

#include "drivers/run/meshing/mesh_plan.hpp"
#include "drivers/run/solve_run.hpp"
#include "tests/support/meshes.hpp"

namespace cttk::test {
namespace {

// The hooks are plain function pointers.
double buffered_bytes = 0;
double most_buffered_bytes = 0;

template <int sign>
void count_buffer(Kokkos::Tools::SpaceHandle, const char* label, const void*, std::uint64_t bytes) {
  if (std::strstr(label, "messages") != nullptr) buffered_bytes += sign * static_cast<double>(bytes);
  most_buffered_bytes = std::max(most_buffered_bytes, buffered_bytes);
}

void expect_buffers_estimated(const std::string& text) {
  const Communicator comm = world();
  const RunFile run = parse_run_file(text + "\nsolver.tolerance = 0.1", "run", ".");
  Report report(nullptr);
  SolveOptions options;
  options.output =
      testing::TempDir() + "cttk-buffers-" + std::to_string(static_cast<long>(comm.max(getpid())));
  options.mesh = plan_mesh(run, comm, report);

  namespace tools = Kokkos::Tools::Experimental;
  buffered_bytes = most_buffered_bytes = 0;
  tools::set_allocate_data_callback(count_buffer<1>);
  tools::set_deallocate_data_callback(count_buffer<-1>);
  solve_run(run, MPI_COMM_WORLD, options);
  tools::set_allocate_data_callback(nullptr);
  tools::set_deallocate_data_callback(nullptr);
  if (comm.rank() == 0) std::filesystem::remove_all(options.output);

  const double estimate = message_bytes(run, options.mesh, comm.rank());
  EXPECT_EQ(comm.sum(most_buffered_bytes) > 0, comm.size() > 1);
  EXPECT_NEAR(estimate, most_buffered_bytes, 0.4 * most_buffered_bytes);
  EXPECT_NEAR(comm.sum(estimate), message_bytes(run, options.mesh, -1), 1);
}

TEST(MessageBuffers, AreEstimatedOnAUniformGrid) {
  expect_buffers_estimated(R"toml(
      domain = { lower = [0, 0, 0], upper = [1, 1, 1], cells = 32, boundary = "periodic" }
      matter.fields.phi = { value = "0.1 * sin(2*pi*x)", momentum = 0.3 })toml");
}

TEST(MessageBuffers, AreEstimatedOnRefinedLevels) {
  expect_buffers_estimated(R"toml(
      domain = { lower = [-8, -8, -8], upper = [8, 8, 8], cells = 32, boundary = "asymptotic" }
      mesh.levels = 2
      puncture = [{ position = [0, 0, 0], bare_mass = 1, spin = [0, 0, 0.2] }])toml");
}

}  // namespace
}  // namespace cttk::test
