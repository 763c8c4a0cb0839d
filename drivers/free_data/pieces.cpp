#include "drivers/free_data/pieces.hpp"

#include <algorithm>
#include <exception>

namespace cttk {
namespace {

constexpr int piece_cells = 16384;
constexpr int piece_planes = 16;  // what a formula computes without z is shared among these

PointGrid centres_in(const Level& level, int block, const IndexBox& cells) {
  const Int3 first = level.box(block).lower + cells.lower;
  const Real3 spacing = level.spacing();
  PointGrid points;
  for (int axis = 0; axis < 3; ++axis) {
    points.axes[axis].resize(cells.size[axis]);
    for (int n = 0; n < cells.size[axis]; ++n)
      points.axes[axis][n] = level.domain().lower[axis] + (first[axis] + n + 0.5) * spacing[axis];
  }
  return points;
}

// The first is the largest.
std::vector<IndexBox> pieces_of_block(const Int3& size, Pieces kind) {
  if (kind == Pieces::whole_blocks) return {{{}, size}};
  const int rows = std::max(1, piece_cells / piece_planes / size[0]);
  std::vector<IndexBox> pieces;
  for (int k = 0; k < size[2]; k += piece_planes)
    for (int j = 0; j < size[1]; j += rows)
      pieces.push_back(intersection({{0, j, k}, {size[0], rows, piece_planes}}, {{}, size}));
  return pieces;
}

}  // namespace

CellRows Piece::rows_in(const HostMirror& field, int component) const {
  const Cells<double>& all = field.cells();
  return {&all(Cell{block, component, cells.lower[2], cells.lower[1], cells.lower[0]}), all.y_stride,
          all.z_stride, cells.size};
}

void for_each_piece(const Level& level, Pieces kind, int columns,
                    const std::function<void(const Piece&, double*)>& work) {
  const std::vector<IndexBox> boxes = pieces_of_block(level.layout().block_size(), kind);
  const long per_block = static_cast<long>(boxes.size()), count = per_block * level.blocks();
  const Kokkos::DefaultHostExecutionSpace host;
  const int workers = static_cast<int>(std::min<long>(host.concurrency(), count));
  std::vector<std::pair<long, std::exception_ptr>> errors(workers, {count, nullptr});
  // Pieces are dealt out by turns, since those inside a star cost more than those outside.
  const auto work_through = [&](int worker) {
    long n = worker;
    try {
      std::vector<double> scratch(columns * volume(boxes[0].size));
      for (; n < count; n += workers) {
        const int block = static_cast<int>(n / per_block);
        const IndexBox& cells = boxes[n % per_block];
        work({block, cells, centres_in(level, block, cells)}, scratch.data());
      }
    } catch (...) {
      errors[worker] = {n, std::current_exception()};
    }
  };
  Kokkos::parallel_for("cttk::host_blocks",
                       Kokkos::RangePolicy<Kokkos::DefaultHostExecutionSpace>(0, workers), work_through);
  host.fence();
  const auto first = std::min_element(errors.begin(), errors.end(),
                                      [](const auto& a, const auto& b) { return a.first < b.first; });
  if (first != errors.end() && first->second) std::rethrow_exception(first->second);
}

PointGrid cell_centres(const Level& level, int block) {
  return centres_in(level, block, {{}, level.layout().block_size()});
}

}  // namespace cttk
