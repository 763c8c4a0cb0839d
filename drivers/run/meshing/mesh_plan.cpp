#include "drivers/run/meshing/mesh_plan.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/mesh/block_size.hpp"
#include "core/mesh/refinement.hpp"
#include "core/parallel/errors.hpp"
#include "core/parallel/runtime.hpp"
#include "drivers/run/meshing/host_memory.hpp"
#include "drivers/run/meshing/memory.hpp"
#include "drivers/run/meshing/source_tracker.hpp"

namespace cttk {
namespace {

// Every rank lists all blocks, and more than this would take longer to list than a refusal should.
constexpr double most_blocks = 1 << 23;

void require_few_blocks(double blocks, const Int3& size, int level, const RunFile& run) {
  if (blocks <= most_blocks && 1.0 * size[0] * size[1] * size[2] < (1 << 30)) return;
  const double cells = blocks * size[0] * size[1] * size[2];
  throw BadInput(fmt::format(
      "level {} would have {:.3g} cells and need about {} of memory, against {} available here; the limit is "
      "{} blocks a level, of under 2^30 cells each. Use fewer domain.cells, or smaller regions in "
      "mesh.refine",
      level, cells, bytes_text(cells * bytes_per_cell(run, size)), bytes_text(available_host_memory()),
      most_blocks));
}

// Each level reaches half as far as the one before, so all have about as many cells.
// In vacuum the interfaces make most of a coarse mesh's error and a cell costs little, so those reach
// further.
double nest_radius(const RunFile& run, int level) {
  const Domain& domain = run.domain;
  const bool has_cut_holes = !domain.isolated() && !run.punctures.empty();
  double shortest = std::numeric_limits<double>::infinity();
  double widest_cell = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const double side = domain.length(axis) * (domain.mirror_side(axis) < 0 ? 1 : 2);
    shortest = std::min(shortest, has_cut_holes && !domain.open(axis) ? domain.period(axis) : side);
    widest_cell = std::max(widest_cell, domain.spacing()[axis]);
  }
  const double in_vacuum =
      run.matter.vacuum() && !has_cut_holes ? std::min(0.625 * shortest, 20 * widest_cell) : 0;
  return std::max({0.5 * shortest, 8 * widest_cell, in_vacuum}) / (1 << level);
}

}  // namespace

Real3 far_field_centre(const RunFile& run) {
  const Domain& domain = run.domain;
  Real3 centre = 0.5 * (domain.lower + domain.upper);
  Real3 moment{};
  double mass = 0;
  for (const PunctureInput& puncture : run.punctures) {
    moment = moment + puncture.hole.bare_mass * puncture.hole.position;
    mass += puncture.hole.bare_mass;
  }
  for (const PlacedStar& star : run.stars.all) {
    moment = moment + star.isolated->properties.mass * star.position;
    mass += star.isolated->properties.mass;
  }
  if (mass > 0) centre = (1 / mass) * moment;
  for (int axis = 0; axis < 3; ++axis)
    if (domain.mirror_side(axis) >= 0) centre[axis] = domain.face_position(axis, domain.mirror_side(axis));
  return centre;
}

int workers_of(const Communicator& comm) { return static_cast<int>(comm.max(host_threads())) * comm.size(); }

Layout covering_level(const RunFile& run, const Domain& domain, const Communicator& comm) {
  const Int3 size = covering_block_size(domain.cells, workers_of(comm), 8);
  require_few_blocks(1.0 * domain.cells[0] * domain.cells[1] * domain.cells[2] / size[0] / size[1] / size[2],
                     size, 0, run);
  return Layout::covering(domain, size, comm.size());
}

std::vector<Layout> plan_mesh(const RunFile& run, const Communicator& comm, Report& report) {
  const Domain& domain = run.domain;
  std::vector<Layout> levels{covering_level(run, domain, comm)};
  if (run.mesh.levels == 0) return levels;

  const auto lattice_of = [&](int l) {
    return Layout(domain.refined(l), refined_block_size(domain.refined(l).cells), {}, comm.size());
  };
  // Before any level is listed: a region's finest level is by far its largest.
  for (const RefineRegion& region : run.mesh.regions) {
    const Layout lattice = lattice_of(region.level);
    require_few_blocks(most_blocks_in_ball(lattice, region.radius), lattice.block_size(), region.level, run);
  }

  SourceTracker sources(run, comm);
  if (sources.follows_any()) {  // it scores all of level 1's blocks, and takes up to an eighth
    const Layout lattice = lattice_of(1);
    require_few_blocks(static_cast<double>(volume(lattice.lattice())) / 8, lattice.block_size(), 1, run);
  }
  for (int l = 1; l <= run.mesh.levels; ++l) {
    const Layout lattice = lattice_of(l);
    std::vector<Int3> blocks = sources.next_level(lattice);
    const auto add_ball = [&](const Real3& centre, double radius) {
      require_few_blocks(static_cast<double>(blocks.size()) + most_blocks_in_ball(lattice, radius),
                         lattice.block_size(), l, run);
      const std::vector<Int3> ball = blocks_in_ball(lattice, centre, radius);
      blocks.insert(blocks.end(), ball.begin(), ball.end());
    };
    for (const PunctureInput& puncture : run.punctures) add_ball(puncture.hole.position, nest_radius(run, l));
    for (const RefineRegion& region : run.mesh.regions)
      if (region.level >= l) add_ball(region.center, region.radius);
    if (blocks.empty()) {
      const Real3 centre = far_field_centre(run);
      report.progress(fmt::format(
          "level {} has no puncture, region or localised source to follow, so it is centred on {}", l,
          to_text(centre)));
      add_ball(centre, nest_radius(run, l));
    }
    levels.emplace_back(lattice.domain(), lattice.block_size(), std::move(blocks), comm.size());
  }
  return with_level_0_in_batch(nested(std::move(levels)));
}

}  // namespace cttk
