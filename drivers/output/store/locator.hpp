#pragma once

#include <limits>

#include "drivers/output/store/block_index.hpp"
#include "drivers/output/store/folding.hpp"

namespace cttk {

// What an export of one level with its ghosts needs, and a plain sample does not.
struct Reach {
  int finest_level = std::numeric_limits<int>::max();  // finer levels are passed over
  bool beyond_open_faces = false;  // use the stored ghosts there, and extrapolate past them
  bool little_memory = false;      // keep the file's pages of only one field at a time
};

// A point in the finest block that holds it.
struct Location {
  Real3 place;  // in cells from the centre of the block's first ghost
  Int3 cell;    // the stored one at or below `place`
  int level;
  std::size_t block;
  Mirroring mirroring;
  bool on_centre;  // of that cell, to the round-off of a coordinate
};

// The header must outlive it.
class Locator {
 public:
  explicit Locator(const SolutionHeader& header);

  // Throws BadInput for a point beyond an open face.
  Location locate(const Real3& point, const Reach& reach) const;

 private:
  // Around a level's blocks, in cells of level 0. It has no end where the level meets a face of the box.
  struct Bounds {
    bool hold(const Real3& coarse) const;
    Real3 lower, upper;
  };

  // `coarse` counts cells of level 0 from the box's lower corner.
  std::optional<std::size_t> find_block(int level, const Real3& coarse) const;

  const SolutionHeader& header_;
  std::vector<BlockIndex> levels_;
  std::vector<Bounds> bounds_;
  Real3 inverse_spacing_{};
  Real3 round_off_{};  // in cells of level 0
};

}  // namespace cttk
