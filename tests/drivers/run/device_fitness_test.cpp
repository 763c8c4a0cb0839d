// What makes an iteration fast on a GPU, as far as Kokkos Tools' hooks show it on any back end.
#include <unistd.h>

#include <cstring>

#include "core/parallel/runtime.hpp"
#include "drivers/run/solve_run.hpp"
#include "tests/support/meshes.hpp"

namespace cttk::test {
namespace {

struct Events {
  long launches = 0;
  long reductions = 0;
  long allocations = 0;
  long copies = 0;
  std::string stranger;  // a kernel or View that has no label of ours or of Kokkos'
};

Events events;  // the hooks are plain function pointers

void note_label(const char* label) {
  if (std::strncmp(label, "cttk::", 6) != 0 && std::strstr(label, "Kokkos") == nullptr &&
      std::strstr(label, "gemm") == nullptr)
    events.stranger = label;
}

void on_launch(const char* label, std::uint32_t, std::uint64_t*) {
  ++events.launches;
  note_label(label);
}

void on_reduction(const char* label, std::uint32_t device, std::uint64_t* id) {
  ++events.reductions;
  on_launch(label, device, id);
}

void on_allocation(Kokkos::Tools::SpaceHandle, const char* label, const void*, std::uint64_t) {
  ++events.allocations;
  note_label(label);
}

void on_copy(Kokkos::Tools::SpaceHandle, const char*, const void*, Kokkos::Tools::SpaceHandle, const char*,
             const void*, std::uint64_t) {
  ++events.copies;
}

void watch(bool on) {
  namespace tools = Kokkos::Tools::Experimental;
  tools::set_begin_parallel_for_callback(on ? on_launch : nullptr);
  tools::set_begin_parallel_reduce_callback(on ? on_reduction : nullptr);
  tools::set_allocate_data_callback(on ? on_allocation : nullptr);
  tools::set_begin_deep_copy_callback(on ? on_copy : nullptr);
}

// The events of the third iteration of a hole in a cloud, on levels whose blocks have this side.
Events third_iteration(int side, int levels = 2) {
  const RunFile run = parse_run_file(R"toml(
      domain = { lower = [-8, -8, -8], upper = [8, 8, 8], cells = 16, boundary = "asymptotic" }
      puncture = [{ position = [0, 0, 0], bare_mass = 1, spin = [0, 0, 0.2] }]
      matter.fields.phi = { value = "1e-3 * r^2 * exp(-r^2 / 4)", momentum = "1e-3 * r^2 * exp(-r^2 / 4)" }
      solver = { method = "hybrid", tolerance = 1e-3 })toml",
                                     "run", ".");
  const Communicator comm = world();

  SolveOptions options;
  options.output =
      testing::TempDir() + "cttk-fitness-" + std::to_string(static_cast<long>(comm.max(getpid())));
  options.mesh = {Layout::covering(run.domain, {side, side, side}, comm.size())};
  for (int l = 1; l < levels; ++l) {
    const Layout lattice(run.domain.refined(l), {side, side, side}, {}, comm.size());
    const int first = (8 << l) - 16;
    std::vector<Int3> blocks;
    for_each_index(lattice.positions_under({{first, first, first}, {32, 32, levels == 2 ? 16 : 32}}),
                   [&](const Int3& block) { blocks.push_back(block); });
    options.mesh.emplace_back(lattice.domain(), lattice.block_size(), blocks, comm.size());
  }
  std::vector<Events> marks;
  options.poll = [&] {
    marks.push_back(events);
    return Request::none;
  };
  watch(true);
  solve_run(run, MPI_COMM_WORLD, options);
  watch(false);
  if (comm.rank() == 0) std::filesystem::remove_all(options.output);
  return {marks.at(3).launches - marks[2].launches, marks[3].reductions - marks[2].reductions,
          marks[3].allocations - marks[2].allocations, marks[3].copies - marks[2].copies, events.stranger};
}

TEST(DeviceFitness, AnIterationAllocatesNothingCopiesOnlyMessagesAndLabelsEverything) {
  const Events iteration = third_iteration(8);
  EXPECT_GT(iteration.launches, 10);
  EXPECT_EQ(iteration.allocations, 0);
  EXPECT_TRUE(iteration.copies == 0 || !mpi_reads_device_memory()) << iteration.copies;
  EXPECT_EQ(iteration.stranger, "");
}

// A level 0 of one block has no neighbours to copy from, which saves it a few launches.
TEST(DeviceFitness, EightTimesTheBlocksTakeNoMoreLaunches) {
  if (world().size() > 1) GTEST_SKIP() << "which ranks pack messages depends on the blocks";
  const long few_blocks = third_iteration(16).launches;
  EXPECT_LE(third_iteration(8).launches, few_blocks + 4);
}

// The multigrid's: down, 2; up, 2; two sweeps of psi and of W with an exchange between, 5; 3 more to unpack.
TEST(DeviceFitness, AFurtherLevelTakesNoReductionAndOnlyTheMultigridsLaunches) {
  const Events three = third_iteration(8, 3), five = third_iteration(8, 5);
  EXPECT_EQ(five.reductions, three.reductions);
  EXPECT_LE(five.launches - three.launches, 2 * (world().size() == 1 ? 9 : 12));
}

}  // namespace
}  // namespace cttk::test
