// A solution's columns on one block of an evolution code's mesh. Nothing in this folder needs that code.
#pragma once

#include <algorithm>
#include <array>
#include <cttk/solution.hpp>
#include <optional>
#include <string>
#include <vector>

namespace cttk_adapter {

using Point = std::array<double, 3>;
using Cell = std::array<int, 3>;

[[noreturn]] inline void refuse(const std::string& reason) { throw cttk::Error(CTTK_BAD_INPUT, reason); }

inline std::optional<std::size_t> find_name(const std::vector<std::string>& names, const std::string& name) {
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) return std::nullopt;
  return found - names.begin();
}

// The cells from `first` to `last`, both included.
struct Range {
  Cell first;
  Cell last;

  std::size_t length(int axis) const { return last[axis] - first[axis] + 1; }
  std::size_t size() const { return length(0) * length(1) * length(2); }

  // x runs fastest.
  std::size_t index(const Cell& cell) const {
    return ((cell[2] - first[2]) * length(1) + (cell[1] - first[1])) * length(0) + (cell[0] - first[0]);
  }

  template <class Visit>
  void for_each(const Visit& visit) const {
    for (int k = first[2]; k <= last[2]; ++k) {
      for (int j = first[1]; j <= last[1]; ++j) {
        for (int i = first[0]; i <= last[0]; ++i) visit(Cell{i, j, k});
      }
    }
  }
};

// Its own cells are numbered from 0, and its lower ghosts from -ghosts.
struct Block {
  Point lower;  // the corner of cell 0, in the solution's coordinates
  Point spacing;
  Cell cells;
  int ghosts;

  Range interior() const { return {{0, 0, 0}, {cells[0] - 1, cells[1] - 1, cells[2] - 1}}; }

  Range with_ghosts() const {
    return {{-ghosts, -ghosts, -ghosts},
            {cells[0] + ghosts - 1, cells[1] + ghosts - 1, cells[2] + ghosts - 1}};
  }

  Point center(const Cell& cell) const {
    Point point{};
    for (int axis = 0; axis < 3; ++axis) point[axis] = lower[axis] + (cell[axis] + 0.5) * spacing[axis];
    return point;
  }
};

// A row of numbers for each cell of a range.
class Rows {
 public:
  Rows(const Range& range, std::size_t width) : range_(range), width_(width), values_(range.size() * width) {}

  const Range& range() const { return range_; }
  std::size_t width() const { return width_; }
  double* operator[](const Cell& cell) { return &values_[range_.index(cell) * width_]; }
  const double* operator[](const Cell& cell) const { return &values_[range_.index(cell) * width_]; }

 private:
  Range range_;
  std::size_t width_;
  std::vector<double> values_;
};

// A Source is a cttk::Solution, or has its `columns` and `evaluate`.
template <class Source>
bool reaches(const Source& source, const Point& point) {
  try {
    source.evaluate({point});
    return true;
  } catch (const cttk::Error& error) {
    if (error.status() != CTTK_BAD_INPUT) throw;
    return false;
  }
}

// The block's own cells, and those layers of ghosts that do not lie beyond an open face of the solution.
template <class Source>
Range reachable_cells(const Source& source, const Block& block) {
  Range range = block.with_ghosts();
  for (int axis = 0; axis < 3; ++axis) {
    const auto reaches_layer = [&](int layer) {
      Cell cell{};
      cell[axis] = layer;
      return reaches(source, block.center(cell));
    };
    while (range.first[axis] < 0 && !reaches_layer(range.first[axis])) ++range.first[axis];
    while (range.last[axis] >= block.cells[axis] && !reaches_layer(range.last[axis])) --range.last[axis];
  }
  return range;
}

// Fills the rows outside `known` with cubics along each axis in turn, which reaches edges and corners too.
inline void extrapolate(Rows& rows, Range known) {
  for (int axis = 0; axis < 3; ++axis) {
    const auto fill_layer = [&](int layer, int inwards) {
      if (known.length(axis) < 4) refuse("a block at the solution's boundary needs four cells a side");
      Range cells = known;
      cells.first[axis] = cells.last[axis] = layer;
      cells.for_each([&](Cell cell) {
        double* row = rows[cell];
        for (const double weight : {4, -6, 4, -1}) {
          cell[axis] += inwards;
          for (std::size_t c = 0; c < rows.width(); ++c) row[c] += weight * rows[cell][c];
        }
      });
    };
    for (; known.first[axis] > rows.range().first[axis]; --known.first[axis])
      fill_layer(known.first[axis] - 1, 1);
    for (; known.last[axis] < rows.range().last[axis]; ++known.last[axis])
      fill_layer(known.last[axis] + 1, -1);
  }
}

// Every column at every cell, ghosts included. Throws if one of the block's own cells is outside the
// solution.
template <class Source>
Rows sample(const Source& source, const Block& block) {
  const Range reachable = reachable_cells(source, block);
  std::vector<Point> points;
  points.reserve(reachable.size());
  reachable.for_each([&](const Cell& cell) { points.push_back(block.center(cell)); });
  const std::vector<double> values = source.evaluate(points);

  Rows rows(block.with_ghosts(), source.columns().size());
  reachable.for_each([&](const Cell& cell) {
    std::copy_n(&values[reachable.index(cell) * rows.width()], rows.width(), rows[cell]);
  });
  extrapolate(rows, reachable);
  return rows;
}

}  // namespace cttk_adapter
