#include "drivers/solver/meshing/memory.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/multigrid/coarsening.hpp"
#include "core/parallel/errors.hpp"
#include "core/parallel/runtime.hpp"
#include "drivers/solver/meshing/host_memory.hpp"
#include "kernels/vector/anderson_kernels.hpp"

namespace cttk {
namespace {

constexpr double mirrored_share = 0.25;  // the host holds a few fields at a time, to fill or write them

bool solves_psi(const RunFile& run) { return run.solver.method != Method::cttk; }
bool solves_W(const RunFile& run) { return !solves_psi(run) || !run.matter.vacuum(); }

int unknowns_of(const RunFile& run) {
  return (solves_psi(run) ? 1 : 0) + (solves_W(run) ? (run.solver.ansatz == Ansatz::direct ? 3 : 4) : 0);
}

// The multigrid's last level, on rank 0: its fields, two work arrays and each axis' eigenvectors, of which
// the last is made from two copies.
double direct_solve_bytes(const RunFile& run, const Domain& domain) {
  const Int3 cells = coarsest_cells(domain);
  const Real3 sides{1.0 * cells[0], 1.0 * cells[1], 1.0 * cells[2]};
  return sizeof(double) * (unknowns_of(run) + 2.5) * (sides[0] * sides[1] * sides[2] + dot(sides, sides));
}

}  // namespace

double bytes_per_cell(const RunFile& run, const Int3& block_size) {
  const auto with_ghosts = [&](int ghosts) {
    double ratio = 1;
    for (int axis = 0; axis < 3; ++axis) ratio *= 1 + 2.0 * ghosts / block_size[axis];
    return ratio;
  };
  const double solver = with_ghosts(run.solver.order / 2);
  const double stored = with_ghosts(run.solver.order / 2 + 1);
  const MatterInput& matter = run.matter;
  const int unknowns = unknowns_of(run);

  // In doubles.
  const double always = unknowns * solver + (solves_W(run) ? solver + 5 : 0) + (matter.fluid ? 3 : 0) +
                        2 * static_cast<double>(matter.scalars.size()) * stored +
                        (run.punctures.empty() ? 0 : 7) +
                        (run.solver.conformal_factor.profile->constant() ? 0 : 1 + stored);
  const double iterating = 0.5 * unknowns * ((anderson_depth + 1) * with_ghosts(1) + anderson_depth + 1.5) +
                           (solves_psi(run) ? 2 : 0);
  const double writing = (solves_W(run) ? 9 : 2) * stored + (solves_W(run) ? 4 : 2);
  return 1.05 * sizeof(double) * (always + std::max(iterating, writing));
}

double bytes_needed(const RunFile& run, const std::vector<Layout>& levels, int rank) {
  double bytes = rank <= 0 ? direct_solve_bytes(run, levels[0].domain()) : 0;
  for (const Layout& level : levels)
    bytes += bytes_per_cell(run, level.block_size()) * static_cast<double>(volume(level.block_size())) *
             (rank < 0 ? level.blocks() : level.blocks_of(rank));
  return bytes;
}

void require_memory(const RunFile& run, const std::vector<Layout>& levels, const Communicator& comm) {
  const double mine = bytes_needed(run, levels, comm.rank());
  const double on_node = comm.sum_on_node(mine);
  const auto require = [&](double needed, double available, const char* where) {
    if (needed > available)
      throw BadInput(
          fmt::format("not enough memory: {} needs about {} {}, and {} is available. Use fewer "
                      "domain.cells or mesh.levels, or more nodes",
                      static_cast<int>(levels.size()) > run.mesh.levels ? "this mesh" : "level 0 alone",
                      bytes_text(needed), where, bytes_text(available)));
  };
  comm.agree([&] {
    if (const std::optional<double> device = available_device_memory()) {
      require(mine, *device, "on a device");
      return require(on_node * mirrored_share, available_host_memory(), "in a node's host memory");
    }
    require(on_node, available_host_memory(), "on a node");
    require(mine, address_space_left(), "in a process, whose address space is limited");
  });
}

std::string bytes_text(double bytes) {
  return bytes < 1e9 ? fmt::format("{:.0f} MB", std::max(1.0, bytes / 1e6))
                     : fmt::format("{:.1f} GB", bytes / 1e9);
}

}  // namespace cttk
