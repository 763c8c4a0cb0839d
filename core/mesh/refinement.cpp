#include "core/mesh/refinement.hpp"

#include <algorithm>
#include <cmath>

#include "core/mesh/block_size.hpp"

namespace cttk {
namespace {

// Appends the positions in `range` that `wanted` accepts, moved into the box or dropped if beyond its faces.
template <class Wanted>
void collect(const Layout& level, const IndexBox& range, const Wanted& wanted, std::vector<Int3>& positions) {
  const Int3 count = level.lattice();
  for_each_index(range, [&](Int3 position) {
    if (level.beyond_faces(position) || !wanted(position)) return;
    for (int axis = 0; axis < 3; ++axis)
      position[axis] -= count[axis] * floor_divide(position[axis], count[axis]);
    positions.push_back(position);
  });
}

}  // namespace

std::vector<Int3> blocks_in_ball(const Layout& level, const Real3& centre, double radius) {
  const Domain& domain = level.domain();
  const Int3 count = level.lattice();
  Real3 width{};
  Real3 middle{};  // in blocks
  IndexBox range;
  for (int axis = 0; axis < 3; ++axis) {
    width[axis] = domain.length(axis) / count[axis];
    middle[axis] = (centre[axis] - domain.lower[axis]) / width[axis];
    double reach = radius / width[axis];
    double least = 0;
    double most = count[axis];
    if (domain.periodic(axis)) {
      middle[axis] -= most * std::floor(middle[axis] / most);
      reach = std::min(reach, most / 2);
      least = -most;
      most *= 2;
    }
    range.lower[axis] = static_cast<int>(std::clamp(std::floor(middle[axis] - reach), least, most));
    range.size[axis] =
        static_cast<int>(std::clamp(std::ceil(middle[axis] + reach), least, most)) - range.lower[axis];
  }

  std::vector<Int3> positions;
  const auto touches = [&](const Int3& position) {
    Real3 gap{};
    for (int axis = 0; axis < 3; ++axis)
      gap[axis] = width[axis] * std::max(0.0, std::abs(position[axis] + 0.5 - middle[axis]) - 0.5);
    return dot(gap, gap) < radius * radius * (1 - 1e-9);  // a block that only grazes the ball stays out
  };
  collect(level, range, touches, positions);
  return positions;
}

double most_blocks_in_ball(const Layout& level, double radius) {
  double blocks = 1;
  for (int axis = 0; axis < 3; ++axis)
    blocks *= std::min(1.0, 2 * radius / level.domain().length(axis)) * level.lattice()[axis] + 2;
  return blocks;
}

std::vector<Layout> nested(std::vector<Layout> levels) {
  for (std::size_t l = levels.size() - 1; l >= 2; --l) {
    const Layout footprint = levels[l].coarsened({2, 2, 2});
    const Layout& below = levels[l - 1];
    std::vector<Int3> positions = below.positions();
    for (int block = 0; block < footprint.blocks(); ++block) {
      const IndexBox cells = footprint.box(block).grown(nesting_margin);
      collect(
          below, below.positions_under(cells), [](const Int3&) { return true; }, positions);
    }
    levels[l - 1] = Layout(below.domain(), below.block_size(), std::move(positions), below.ranks());
  }
  return levels;
}

std::vector<Layout> with_level_0_in_batch(std::vector<Layout> levels) {
  long refined_cells = 0;
  for (std::size_t l = 1; l < levels.size(); ++l) refined_cells += levels[l].cells();
  const Int3 cells = levels[0].domain().cells;
  if (4 * volume(cells) > refined_cells) return levels;
  const Int3 size = levels[1].block_size();
  if (cells[0] % size[0] == 0 && cells[1] % size[1] == 0 && cells[2] % size[2] == 0)
    levels[0] = Layout::covering(levels[0].domain(), size, levels[0].ranks());
  return levels;
}

std::vector<Layout> with_resolution(const std::vector<Layout>& levels, int numerator, int denominator,
                                    int workers) {
  const auto scaled = [&](Int3 cells) {
    for (int axis = 0; axis < 3; ++axis)
      cells[axis] = static_cast<int>(long{cells[axis]} * numerator / denominator);
    return cells;
  };
  std::vector<Layout> result;
  for (const Layout& level : levels) {
    Domain domain = level.domain();
    domain.cells = scaled(domain.cells);
    if (result.empty())
      result.push_back(
          Layout::covering(domain, covering_block_size(domain.cells, workers, 8), level.ranks()));
    else
      result.emplace_back(domain, scaled(level.block_size()), level.positions(), level.ranks());
  }
  return result;
}

}  // namespace cttk
