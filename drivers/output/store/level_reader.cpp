#include "drivers/output/store/level_reader.hpp"

#include <algorithm>

namespace cttk {

LevelReader::LevelReader(const SolutionFile& file, int level)
    : domain_(file.header().domain.refined(level)),
      block_size_(file.header().levels[level].block_size),
      shape_(file.header().padded_block_size(level)),
      ghosts_(file.header().ghosts),
      blocks_(file.header().levels[level]) {}

std::vector<LevelReader::Stretch> LevelReader::stretches(int axis, int first, int count) const {
  const long cells = domain_.cells[axis];
  const long period = domain_.periodic(axis) ? cells : 2 * cells;
  const int side = block_size_[axis];
  std::vector<Stretch> found;
  for (int start = 0; start < count; start += found.back().count) {
    const long place = ((first + start) % period + period) % period;
    const bool mirrored = place >= cells;
    const int cell = static_cast<int>(mirrored ? period - 1 - place : place);
    const int left_in_block = mirrored ? cell % side + 1 : side - cell % side;
    found.push_back({start, cell, mirrored ? -1 : 1, std::min(left_in_block, count - start)});
  }
  return found;
}

void LevelReader::read(const double* array, const Parity& parity, const Int3& first, const Int3& size,
                       double* values) const {
  const auto copy = [&](const Stretch& x, const Stretch& y, const Stretch& z) {
    const double sign =
        (x.step < 0 ? parity[0] : 1) * (y.step < 0 ? parity[1] : 1) * (z.step < 0 ? parity[2] : 1);
    const double* block = array + blocks_.find({x.cell, y.cell, z.cell}).value() * volume(shape_);
    const Int3 corner{x.cell % block_size_[0] + ghosts_, y.cell % block_size_[1] + ghosts_,
                      z.cell % block_size_[2] + ghosts_};
    for (long k = 0; k < z.count; ++k) {
      for (long j = 0; j < y.count; ++j) {
        const double* from =
            block + ((corner[2] + k * z.step) * shape_[1] + corner[1] + j * y.step) * shape_[0] + corner[0];
        double* to = values + ((z.start + k) * size[1] + y.start + j) * size[0] + x.start;
        for (long i = 0; i < x.count; ++i) to[i] = sign * from[i * x.step];
      }
    }
  };
  const std::vector<Stretch> along_x = stretches(0, first[0], size[0]);
  const std::vector<Stretch> along_y = stretches(1, first[1], size[1]);
  for (const Stretch& z : stretches(2, first[2], size[2]))
    for (const Stretch& y : along_y)
      for (const Stretch& x : along_x) copy(x, y, z);
}

}  // namespace cttk
