#include "core/mesh/folding.hpp"

#include <algorithm>

#include "core/halo/copy_plan.hpp"
#include "core/mesh/block_size.hpp"
#include "core/mesh/refinement.hpp"
#include "kernels/vector/pointwise.hpp"

namespace cttk {
namespace {

Domain folded(Domain domain, const MirrorPlanes& planes) {
  for (int axis = 0; axis < 3; ++axis) {
    if (!planes[axis]) continue;
    const double half = domain.length(axis) / 2;
    domain.lower[axis] += planes[axis].value() * domain.spacing()[axis];
    domain.upper[axis] = domain.lower[axis] + half;
    domain.cells[axis] /= 2;
    domain.faces[axis] = {Face::reflective, domain.periodic(axis) ? Face::reflective : domain.faces[axis][1]};
  }
  return domain;
}

// The folded part's first cell on a level of the whole mesh.
Int3 first_cell(const MirrorPlanes& planes, int level) {
  return (1 << level) * Int3{planes[0].value_or(0), planes[1].value_or(0), planes[2].value_or(0)};
}

}  // namespace

bool can_fold(const std::vector<Layout>& levels, int axis, int cells_below) {
  for (std::size_t l = 1; l < levels.size(); ++l) {
    const Layout& level = levels[l];
    const int side = level.block_size()[axis], plane = cells_below << l;
    if (plane % side != 0 || level.lattice()[axis] % 2 != 0) return false;
    for (Int3 position : level.positions()) {
      position[axis] = 2 * plane / side - 1 - position[axis];
      if (level.find(position) < 0) return false;
    }
  }
  return true;
}

std::vector<Layout> folded(const std::vector<Layout>& levels, const MirrorPlanes& planes, int workers) {
  const Domain domain = folded(levels[0].domain(), planes);
  const int ranks = levels[0].ranks();
  std::vector<Layout> parts{Layout::covering(domain, covering_block_size(domain.cells, workers, 8), ranks)};
  for (int l = 1; l < static_cast<int>(levels.size()); ++l) {
    const IndexBox kept = levels[l].positions_under({first_cell(planes, l), domain.refined(l).cells});
    std::vector<Int3> positions;
    for (const Int3& position : levels[l].positions())
      if (!intersection(kept, {position, {1, 1, 1}}).empty()) positions.push_back(position - kept.lower);
    parts.emplace_back(domain.refined(l), levels[l].block_size(), std::move(positions), ranks);
  }
  return with_level_0_in_batch(std::move(parts));
}

void unfold(const Mesh& folded_mesh, const MeshField<double>& field, const std::vector<Parity>& parities,
            const MirrorPlanes& planes, const Mesh& mesh, const MeshField<double>& whole) {
  const MeshField<double> image = folded_mesh.field("mirror_image", field[0].components());
  const Int3 has_mirror{planes[0] ? 1 : 0, planes[1] ? 1 : 0, planes[2] ? 1 : 0};
  for_each_index({{}, has_mirror + Int3{1, 1, 1}}, [&](const Int3& mirrored) {
    for (int c = 0; c < field[0].components(); ++c) {
      double sign = 1;
      for (int axis = 0; axis < 3; ++axis) sign *= mirrored[axis] != 0 ? parities[c][axis] : 1;
      for (const Batch& batch : folded_mesh.batches())
        reverse_blocks(batch.extent(), mirrored, sign, field[batch.first()].part(c).cells(),
                       image[batch.first()].part(c).cells());
    }
    // On a periodic axis an image goes on beyond the lower face, and comes in again through the upper.
    Int3 copies{1, 1, 1};
    for (int axis = 0; axis < 3; ++axis) copies[axis] += mesh.domain().periodic(axis) ? mirrored[axis] : 0;
    for (int l = 0; l < mesh.levels(); ++l)
      for_each_index({{}, copies}, [&](const Int3& periods) {
        const Placement placement{first_cell(planes, l) + periods * mesh[l].domain().cells, mirrored};
        CopyPlan::placing(folded_mesh[l], placement, mesh[l]).run(image[l], whole[l]);
      });
  });
}

}  // namespace cttk
