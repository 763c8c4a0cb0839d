#pragma once

#include <vector>

#include "core/mesh/layout.hpp"

namespace cttk {

// Coarse cells kept around a refined level: as many as interpolation at the highest order reads.
constexpr int nesting_margin = 6;

// Positions, on the lattice of `level`, of the blocks that a ball touches, through periodic faces too.
std::vector<Int3> blocks_in_ball(const Layout& level, const Real3& centre, double radius);

// An upper bound on their number that costs nothing to find.
double most_blocks_in_ball(const Layout& level, double radius);

// Adds blocks until every level lies inside the one below with the margin to spare. Level 0 covers the box.
std::vector<Layout> nested(std::vector<Layout> levels);

// If level 0 is a small part of the mesh it takes level 1's block size, and then needs no launches of its
// own.
std::vector<Layout> with_level_0_in_batch(std::vector<Layout> levels);

// The same regions with the cells of every level and block multiplied by numerator / denominator.
std::vector<Layout> with_resolution(const std::vector<Layout>& levels, int numerator, int denominator,
                                    int workers);

}  // namespace cttk
