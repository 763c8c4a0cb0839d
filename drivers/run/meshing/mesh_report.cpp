#include "drivers/run/meshing/mesh_report.hpp"

#include <algorithm>
#include <cmath>

#include "core/multigrid/coarsening.hpp"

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

void warn_of_unresolved_punctures(const Domain& finest, const std::vector<PunctureReport>& punctures,
                                  Report& report) {
  const Real3 h = finest.spacing();
  const double widest = std::max({h[0], h[1], h[2]});
  for (std::size_t n = 0; n < punctures.size(); ++n) {
    const double bare = punctures[n].hole.bare_mass;
    const double cells = bare * bare / punctures[n].mass / widest;
    if (cells < 3.5)
      report.warn(
          fmt::format("puncture {} is unresolved: its core, of width bare_mass^2 / mass, is {:.3g} cells "
                      "wide; 4 is the least and 16 is good. Raise mesh.levels by {:.0f} or more",
                      n, cells, std::ceil(std::log2(4 / cells))));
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
