#include "drivers/run/meshing/mesh_report.hpp"

#include <algorithm>
#include <cmath>

#include "core/multigrid/coarsening.hpp"
#include "drivers/input/run_file.hpp"

namespace cttk {

// Its eigenvectors cost the cube of a side, and each solve a side times the cells.
void warn_of_slow_direct_solve(const Domain& domain, Report& report) {
  const Int3 cells = coarsest_cells(domain);
  if (std::max({cells[0], cells[1], cells[2]}) > 512 || volume(cells) > 1 << 19)
    report.warn(
        fmt::format("the multigrid cannot halve {}x{}x{} cells, and solves them slowly on one rank; choose "
                    "domain.cells with a larger power of two in them",
                    cells[0], cells[1], cells[2]));
}

double core_cells(const Domain& finest, const PunctureReport& puncture) {
  const Real3 h = finest.spacing();
  const double bare = puncture.hole.bare_mass;
  return bare * bare / puncture.mass / std::max({h[0], h[1], h[2]});
}

std::string refinement_advice(const Domain& finest, int levels, double cells) {
  const double more = std::ceil(std::log2(4 / cells));
  const double longest = std::max({finest.cells[0], finest.cells[1], finest.cells[2]});
  const double room =
      std::min<double>(max_levels - levels, std::floor(std::log2(max_cells_per_axis / longest)));
  if (more <= room) return fmt::format("Raise mesh.levels by {:.0f} or more", more);
  return fmt::format(
      "These cells allow {:.0f} levels; with those, shrink the box by a factor of {:.0f} or more",
      levels + room, std::exp2(more - room));
}

void warn_of_unresolved_punctures(const std::vector<Layout>& levels,
                                  const std::vector<PunctureReport>& punctures, Report& report) {
  for (std::size_t n = 0; n < punctures.size(); ++n) {
    const double cells = core_cells(levels.back().domain(), punctures[n]);
    if (cells < 3.5)
      report.warn(fmt::format(
          "puncture {} is unresolved: its core, of width bare_mass^2 / mass, is {:.3g} cells "
          "wide; 4 is the least and 16 is good. {}",
          n, cells, refinement_advice(levels.back().domain(), static_cast<int>(levels.size()) - 1, cells)));
  }
}

std::string describe_mesh(const std::vector<Layout>& levels) {
  std::string text =
      fmt::format("{:>5} {:>12} {:>8} {:>14} {:>14}", "level", "spacing", "blocks", "block size", "cells");
  for (std::size_t l = 0; l < levels.size(); ++l) {
    const Int3& size = levels[l].block_size();
    text += fmt::format("\n{:>5} {:>12.6g} {:>8} {:>14} {:>14}", l, levels[l].domain().spacing()[0],
                        levels[l].blocks(), fmt::format("{}x{}x{}", size[0], size[1], size[2]),
                        levels[l].cells());
  }
  return text;
}

}  // namespace cttk
