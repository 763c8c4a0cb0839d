// The host works on a level in pieces that stay in a core's cache, so a field passes through memory once.
#pragma once

#include "core/field/host_mirror.hpp"
#include "drivers/input/profiles/packed_values.hpp"
#include "drivers/input/profiles/profile.hpp"

namespace cttk {

// Some cells of a block.
struct Piece {
  int block;
  IndexBox cells;
  PointGrid points;

  CellRows rows_in(const HostMirror& field, int component = 0) const;
};

enum class Pieces { small, whole_blocks };

// Calls work(piece, scratch) on the host's threads, with room for `columns` values a cell. Then it rethrows
// the first piece's error.
void for_each_piece(const Level& level, Pieces kind, int columns,
                    const std::function<void(const Piece&, double* scratch)>& work);

PointGrid cell_centres(const Level& level, int block);

}  // namespace cttk
