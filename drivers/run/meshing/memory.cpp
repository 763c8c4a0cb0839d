#include "drivers/run/meshing/memory.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/multigrid/coarsening.hpp"
#include "core/parallel/errors.hpp"
#include "core/parallel/runtime.hpp"
#include "drivers/free_data/geometry.hpp"
#include "drivers/run/meshing/host_memory.hpp"
#include "drivers/systems/plan.hpp"
#include "kernels/vector/anderson_kernels.hpp"

namespace cttk {
namespace {

constexpr double mirrored_share = 0.25;  // the host holds a few fields at a time, to fill or write them

bool solves_psi(const RunFile& run) { return plan_of(run).solves_psi; }
bool solves_W(const RunFile& run) { return plan_of(run).solves_W; }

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

// The cells of the faces that a rank's blocks share with other ranks' blocks.
double border_cells(const Layout& level, int rank) {
  const Int3& size = level.block_size();
  const int end = rank < 0 ? level.blocks() : level.first_block(rank + 1);
  double cells = 0;
  for (int block = level.first_block(std::max(rank, 0)); block < end; ++block)
    for (int face = 0; face < 6; ++face) {
      const int axis = face / 2;
      Int3 position = level.positions()[block];
      position[axis] += face % 2 == 0 ? -1 : 1;
      const int neighbour = level.find(position);
      if (neighbour >= 0 && level.owner(neighbour) != level.owner(block))
        cells += static_cast<double>(volume(size)) / size[axis];
    }
  return cells;
}

// The coarse cells that lie under another rank's fine blocks, counted on both ranks.
double cells_between_levels(const Layout& coarse, const Layout& fine, int rank) {
  const Layout footprint = fine.coarsened({2, 2, 2});
  double cells = 0;
  for (int block = 0; block < footprint.blocks(); ++block) {
    const int below = coarse.find(coarse.positions_under(footprint.box(block)).lower);
    const int owner = fine.owner(block);
    if (below < 0 || coarse.owner(below) == owner) continue;
    if (rank < 0 || rank == owner) cells += static_cast<double>(volume(footprint.block_size()));
    if (rank < 0 || rank == coarse.owner(below)) cells += static_cast<double>(volume(footprint.block_size()));
  }
  return cells;
}

}  // namespace

double message_bytes(const RunFile& run, const std::vector<Layout>& levels, int rank) {
  if (levels[0].ranks() == 1) return 0;
  // In doubles: the ghosts of the unknowns and of one stored field, and the multigrid's floats.
  const double unknowns = unknowns_of(run);
  const double ghosts = 0.5 * run.solver.order;
  const double per_border_cell = 2 * (unknowns * ghosts + (ghosts + 1) + unknowns);
  const double per_cell_between = 5 * unknowns + 3;  // interpolation reads a wide rim too
  double doubles = 0;
  for (std::size_t l = 0; l < levels.size(); ++l) {
    const Int3& size = levels[l].block_size();
    const double with_edges = 1 + 2 * ghosts / std::min({size[0], size[1], size[2]});
    doubles += per_border_cell * with_edges * border_cells(levels[l], rank);
    if (l > 0) doubles += per_cell_between * cells_between_levels(levels[l - 1], levels[l], rank);
  }
  return sizeof(double) * doubles;
}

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
  const double iterating =
      0.5 * unknowns * (with_ghosts(1) + 1.25 * anderson_depth + 1.75) + (solves_psi(run) ? 2 : 0);
  const double writing = (solves_W(run) ? 8 : 2) * stored + 2;
  const bool plain = !run.curved() && !geometry_sources_W(run);
  const double free_part = geometry_sources_W(run) ? 7 * stored + 11 + (run.punctures.empty() ? 6 : 0) : 0;
  const double metric = run.curved() ? 6 * with_ghosts(4) + CurvedMetric::terms_count + 3.5 * with_ghosts(1) +
                                           (solves_W(run) ? CurvedMetric::connection_count : 0)
                                     : 0;
  const double background = plain ? 0 : BendTerms::count + 1 + free_part + metric;
  const double interfaces =
      run.mesh.levels == 0 ? 0 : 0.5 + (1 + unknowns) * with_ghosts(run.solver.order + 2) / 8;
  return 1.05 * sizeof(double) * (always + background + interfaces + std::max(iterating, writing));
}

double bytes_needed(const RunFile& run, const std::vector<Layout>& levels, int rank) {
  double bytes =
      message_bytes(run, levels, rank) + (rank <= 0 ? direct_solve_bytes(run, levels[0].domain()) : 0);
  for (const Layout& level : levels)
    bytes += bytes_per_cell(run, level.block_size()) * static_cast<double>(volume(level.block_size())) *
             (rank < 0 ? level.blocks() : level.blocks_of(rank));
  return bytes;
}

void require_memory(const RunFile& run, const std::vector<Layout>& levels, const Communicator& comm) {
  const double mine = bytes_needed(run, levels, comm.rank());
  const double on_node = comm.sum_on_node(mine);
  const double staged =
      comm.sum_on_node(mpi_reads_device_memory() ? 0 : message_bytes(run, levels, comm.rank()));
  const std::optional<Device> device = current_device();
  const double on_device = comm.sum_on_node(mine, device ? device->identity : "");
  const auto require = [&](double needed, double available, const char* where) {
    if (needed > available)
      throw BadInput(
          fmt::format("not enough memory: {} needs about {} {}, and {} is available. Use fewer "
                      "domain.cells or mesh.levels, or more nodes",
                      static_cast<int>(levels.size()) > run.mesh.levels ? "this mesh" : "level 0 alone",
                      bytes_text(needed), where, bytes_text(available)));
  };
  comm.agree([&] {
    if (device)
      require(on_device, device->free_bytes,
              on_device > mine ? "on a device that ranks share" : "on a device");
    if (!runs_on_host())
      return require(on_node * mirrored_share + staged, available_host_memory(), "in a node's host memory");
    require(on_node, available_host_memory(), "on a node");
    require(mine, address_space_left(), "in a process, whose address space is limited");
  });
}

std::string bytes_text(double bytes) {
  return bytes < 1e9 ? fmt::format("{:.0f} MB", std::max(1.0, bytes / 1e6))
                     : fmt::format("{:.1f} GB", bytes / 1e9);
}

}  // namespace cttk
