#pragma once

#include "drivers/output/store/block_index.hpp"
#include "drivers/output/store/solution_file.hpp"

namespace cttk {

// Copies boxes of cells out of a stored field on one level, however the file cuts that into blocks.
// Safe to use from many threads. The file must outlive it.
class LevelReader {
 public:
  LevelReader(const SolutionFile& file, int level);

  bool covers(const Int3& first, const Int3& size) const {
    return blocks_.covers(first, first + size - Int3{1, 1, 1});
  }

  // `array` is what SolutionFile::values gave, and `values` takes [z][y][x]. The box may reach through
  // periodic and reflective faces, and must otherwise lie in the level.
  void read(const double* array, const Parity& parity, const Int3& first, const Int3& size,
            double* values) const;

 private:
  // Cells along one axis that lie in one block.
  struct Stretch {
    int start;  // in the box
    int cell;   // of the level
    int step;   // -1 in a mirror image
    int count;
  };

  std::vector<Stretch> stretches(int axis, int first, int count) const;

  Domain domain_;
  Int3 block_size_;
  Int3 shape_;
  int ghosts_;
  BlockIndex blocks_;
};

}  // namespace cttk
