#pragma once

#include "kernels/base/vec3.hpp"

namespace cttk {

// For a level that covers the box: the size that gives the busiest of `workers` least to do, ghosts included.
// Sides divide the cells, are even where those are, and are no shorter than `shortest` if the cells allow.
Int3 covering_block_size(const Int3& cells, int workers, int shortest);

// For a refined level: even sides of 16 cells, or as near as divides the level's cells. It does not depend on
// the ranks, so neither does the mesh.
Int3 refined_block_size(const Int3& cells);

}  // namespace cttk
