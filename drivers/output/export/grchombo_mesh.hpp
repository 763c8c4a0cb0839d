// Boxes that obey Chombo's rules, and cover a solution's levels.
#pragma once

#include "drivers/hdf5/chombo_types.hpp"
#include "drivers/output/export/grchombo_options.hpp"
#include "drivers/output/store/solution_header.hpp"

namespace cttk {

struct GrchomboMesh {
  int block_factor = 0;
  int max_box_size = 0;
  std::vector<std::vector<CellBox>> levels;  // in Chombo's order, by which it finds a box's data
};

// A level grows where the block factor or the nesting of a finer level demands it.
// Throws BadInput if the cells are not cubes or the options do not suit them.
GrchomboMesh grchombo_mesh(const SolutionHeader& header, const GrchomboOptions& options);

}  // namespace cttk
