#include "core/halo/interface_plan.hpp"

#include <algorithm>

namespace cttk {
namespace {

constexpr IndexBox all_directions{{-1, -1, -1}, {3, 3, 3}};

// The directions in which a block borders on the coarser level.
std::vector<Int3> coarse_directions(const Layout& fine, int block) {
  std::vector<Int3> directions;
  for_each_index(all_directions, [&](const Int3& direction) {
    const Int3 position = fine.positions()[block] + direction;
    if (!fine.beyond_faces(position) && fine.find(position) < 0) directions.push_back(direction);
  });
  return directions;
}

// Joins boxes that continue one another along an axis: each box costs a wide rim of coarse cells.
void merge_along(int axis, std::vector<IndexBox>& boxes) {
  for (std::size_t a = 0; a < boxes.size(); ++a) {
    for (std::size_t b = a + 1; b < boxes.size(); ++b) {
      IndexBox continuation = boxes[a];
      continuation.lower[axis] += continuation.size[axis];
      continuation.size[axis] = boxes[b].size[axis];
      if (continuation.lower != boxes[b].lower || continuation.size != boxes[b].size) continue;
      boxes[a].size[axis] += boxes[b].size[axis];
      boxes.erase(boxes.begin() + static_cast<long>(b--));
    }
  }
}

std::vector<IndexBox> cells_to_interpolate(const Layout& fine, int block, int ghosts) {
  const IndexBox inside{{}, fine.block_size()};
  if (ghosts == InterpolationPlan::own_cells) return {inside};
  std::vector<IndexBox> boxes;
  for (const Int3& direction : coarse_directions(fine, block))
    boxes.push_back(intersection(inside.shifted(direction * inside.size), inside.grown(ghosts)));
  for (int axis = 0; axis < 3; ++axis) merge_along(axis, boxes);
  return boxes;
}

IndexBox coarse_cells_for(const IndexBox& fine, int order) {
  IndexBox coarse;
  for (int axis = 0; axis < 3; ++axis) {
    coarse.lower[axis] = first_coarse_cell(fine.lower[axis], order);
    coarse.size[axis] = coarse_cell_count(fine.lower[axis], fine.size[axis], order);
  }
  return coarse;
}

// Near a face the boundary rules read further in than the interpolation does.
IndexBox coarse_cells_needed(const Layout& fine, int block, int order, int ghosts) {
  const Layout footprint = fine.coarsened({2, 2, 2});
  const IndexBox stored = IndexBox{{}, footprint.block_size()}.grown(-first_coarse_cell(-ghosts, order));
  IndexBox needed;
  for (const IndexBox& box : cells_to_interpolate(fine, block, ghosts))
    needed = bounding_box(needed, coarse_cells_for(box, order));
  for (int axis = 0; axis < 3 && !needed.empty(); ++axis) {
    const int lower = stored.lower[axis] + footprint.box(block).lower[axis];
    if (footprint.domain().periodic(axis) ||
        (lower >= 0 && lower + stored.size[axis] <= footprint.domain().cells[axis]))
      continue;
    needed.lower[axis] = stored.lower[axis];
    needed.size[axis] = stored.size[axis];
  }
  return needed;
}

void add_interpolation_boxes(const IndexBox& box, int block, std::vector<InterpolationBox>& boxes) {
  int thin = 2;  // unless another axis is one of ghosts: z costs least
  for (int axis = 1; axis >= 0; --axis)
    if (box.size[axis] <= most_interpolated_layers && box.size[thin] > most_interpolated_layers) thin = axis;
  Int3 largest{longest_interpolated_side, longest_interpolated_side, longest_interpolated_side};
  for (int axis = 0; axis < 3; ++axis)
    if (box.size[axis] % 16 == 0) largest[axis] = 16;
  largest[thin] = most_interpolated_layers;
  for (const IndexBox& tile : tiles_of(box, largest)) boxes.push_back({block, tile.lower, tile.size, thin});
}

// How far a block's restriction may read into its ghosts.
struct RestrictionReach {
  Int3 below;
  Int3 above;
};

// Interpolated ghosts depend on the covered cells, so restriction must not read them. A side is closed if it
// borders on the coarse level, or shares an edge or corner with it that no closed side accounts for.
RestrictionReach restriction_reach(const Layout& fine, int block, int order) {
  const Int3 full{order / 2, order / 2, order / 2};
  RestrictionReach reach{full, full};
  const std::vector<Int3> directions = coarse_directions(fine, block);
  for (int axes = 1; axes <= 3; ++axes) {
    const RestrictionReach before = reach;
    for (const Int3& direction : directions) {
      bool reached = dot(direction, direction) == axes;
      for (int axis = 0; axis < 3; ++axis)
        if (direction[axis] != 0)
          reached = reached && (direction[axis] < 0 ? before.below : before.above)[axis] > 0;
      for (int axis = 0; axis < 3 && reached; ++axis)
        if (direction[axis] != 0) (direction[axis] < 0 ? reach.below : reach.above)[axis] = 0;
    }
  }
  return reach;
}

}  // namespace

InterpolationPlan::InterpolationPlan(const Batch& coarse, const Batch& fine, int order, int ghosts)
    : order_(order),
      footprint_ghosts_(-first_coarse_cell(-ghosts, order)),
      footprint_(fine.footprint()),
      gather_(CopyPlan::between(
          coarse, footprint_, footprint_ghosts_,
          [&](int n, int block) { return coarse_cells_needed(fine[n].layout(), block, order, ghosts); })),
      footprint_boundary_(footprint_, footprint_ghosts_, [&](int n, int block) {
        return !cells_to_interpolate(fine[n].layout(), block, ghosts).empty();
      }) {
  std::vector<InterpolationBox> boxes;
  for (int n = 0; n < fine.size(); ++n)
    for (int block = 0; block < fine[n].blocks(); ++block)
      for (const IndexBox& box :
           cells_to_interpolate(fine[n].layout(), fine[n].first_block() + block, ghosts))
        add_interpolation_boxes(box, fine.blocks_before(n) + block, boxes);
  boxes_ = DeviceList<InterpolationBox>("interpolation_boxes", boxes);
}

long InterpolationPlan::scratch_size(int components) const {
  const Extent stored = footprint_.extent(components).grown(footprint_ghosts_);
  return stored.slabs() * volume(stored.size);
}

void InterpolationPlan::run(const Field<double>& coarse, const BoundaryRules& rules, double* scratch,
                            const Field<double>& fine) {
  const auto footprint =
      Field<double>::borrowing(scratch, footprint_.extent(fine.components()), footprint_ghosts_);
  gather_.run(coarse, footprint);
  footprint_boundary_.run(rules, footprint);
  interpolate_boxes(order_, boxes_.boxes(), fine.components(), footprint.cells(), fine.cells());
}

RestrictionPlan::RestrictionPlan(const Batch& coarse, const Batch& fine, int order, int ghosts)
    : order_(order),
      footprint_(fine.footprint()),
      fine_boundary_(fine, order / 2),
      scatter_(CopyPlan::between(footprint_, coarse, ghosts)) {
  const std::vector<IndexBox> tiles = tiles_of({{}, footprint_.extent().size}, largest_restricted_box);
  std::vector<RestrictionBox> boxes;
  for (int n = 0; n < fine.size(); ++n) {
    for (int block = 0; block < fine[n].blocks(); ++block) {
      const RestrictionReach reach =
          restriction_reach(fine[n].layout(), fine[n].first_block() + block, order);
      for (const IndexBox& tile : tiles)
        boxes.push_back({fine.blocks_before(n) + block, tile.lower, tile.size, -1 * reach.below,
                         fine.extent().size + reach.above});
    }
  }
  boxes_ = DeviceList<RestrictionBox>("restriction_boxes", boxes);
}

void RestrictionPlan::run(const Field<double>& fine, const BoundaryRules& rules, double* scratch,
                          const Field<double>& coarse) {
  const auto footprint = Field<double>::borrowing(scratch, footprint_.extent(fine.components()), 0);
  fine_boundary_.run(rules, fine);
  restrict_boxes(order_, boxes_.boxes(), fine.components(), fine.cells(), footprint.cells());
  scatter_.run(footprint, coarse);
}

}  // namespace cttk
