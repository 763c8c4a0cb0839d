// The part of a mesh that lies on one side of its mirrors, and the way back from there.
#pragma once

#include <optional>

#include "core/mesh/mesh.hpp"

namespace cttk {

// For each axis that has a mirror, the cells of level 0 below it. The part that is kept starts there and is
// half as long as the box: it ends at an open face, or at the mirror's other place on a periodic axis.
using MirrorPlanes = std::array<std::optional<int>, 3>;

// Whether the plane lies between the blocks of every refined level, and those are their own mirror image.
bool can_fold(const std::vector<Layout>& levels, int axis, int cells_below);

// With reflective faces at the mirrors. `workers` is as for covering_block_size().
std::vector<Layout> folded(const std::vector<Layout>& levels, const MirrorPlanes& planes, int workers);

// Fills the cells of `whole` from a field on the folded mesh. Collective.
void unfold(const Mesh& folded_mesh, const MeshField<double>& field, const std::vector<Parity>& parities,
            const MirrorPlanes& planes, const Mesh& mesh, const MeshField<double>& whole);

}  // namespace cttk
