// What the two patterns of a red-black sweep share.
#pragma once

#include "kernels/loop/cells.hpp"

namespace cttk {

// Red cells are those whose indices add up to an even number.
enum class Colours { red, black, both };

// The cubes of eight cells that cover blocks of even sides and one layer of ghosts. Cube n starts at cell
// 2 n + 1.
inline Extent cubes_of(Extent extent) {
  for (int axis = 0; axis < 3; ++axis) {
    extent.lower[axis] = -1;
    extent.size[axis] = extent.size[axis] / 2 + 1;
  }
  return extent;
}

// On a GPU, a block of up to this many cells is swept in one launch.
constexpr long most_cells_for_a_team = 4096;

namespace detail {

inline int first_colour(Colours colours) { return colours == Colours::black ? 1 : 0; }
inline int last_colour(Colours colours) { return colours == Colours::red ? 0 : 1; }

struct NoStart {
  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Cell&) const {}
};

template <class Start>
constexpr bool has_start = !std::is_same_v<Start, NoStart>;

}  // namespace detail
}  // namespace cttk
