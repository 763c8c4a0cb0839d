#include "core/mesh/folding.hpp"

#include "tests/support/meshes.hpp"

namespace cttk::test {
namespace {

// Periodic along x and open along y and z, with one refined level around these points.
std::vector<Layout> levels_around(const std::vector<Real3>& points) {
  Domain domain = box_of({32, 16, 16}, Face::asymptotic);
  domain.faces[0] = {Face::periodic, Face::periodic};
  const int ranks = world().size();
  const Layout lattice(domain.refined(1), {8, 8, 8}, {}, ranks);
  std::vector<Int3> blocks;
  for (const Real3& point : points)
    for (const Int3& block : blocks_in_ball(lattice, point, 0.05)) blocks.push_back(block);
  return {Layout::covering(domain, {16, 8, 16}, ranks), Layout(lattice.domain(), {8, 8, 8}, blocks, ranks)};
}

TEST(Folding, AFieldIsUnfoldedWithItsParitiesAndThroughPeriodicFaces) {
  // The mirror x = -3/8 has its other place at 1/8. The second point's image is beyond the lower face.
  const std::vector<Layout> levels = levels_around({{0.125, 0, 0.1}, {-0.19, 0, 0.1}, {0.44, 0, 0.1}});
  const MirrorPlanes planes{4, 8, std::nullopt};
  ASSERT_TRUE(can_fold(levels, 0, 4) && can_fold(levels, 1, 8));
  const Mesh mesh(levels, world(), {}), part(folded(levels, planes, world().size()), world(), {});
  EXPECT_EQ(4 * part[1].layout().cells(), levels[1].cells());

  const Function f = [](const Real3& x) {
    return std::sin(2 * pi * (x[0] + 0.375)) * (1 + x[1] * x[1]) * std::exp(x[2]);
  };
  const MeshField<double> field = part.field("f"), whole = mesh.field("f", 1, 2);
  set(part, field, f);
  unfold(part, field, {{-1, 1, 1}}, planes, mesh, whole);
  EXPECT_LT(largest_error(mesh, whole, f), 1e-14);
}

TEST(Folding, NeedsRefinedLevelsThatAreMirroredBlockByBlock) {
  const std::vector<Layout> levels = levels_around({{0.125, 0, 0.1}});
  EXPECT_TRUE(can_fold(levels, 0, 4));
  EXPECT_FALSE(can_fold(levels, 0, 8));
  EXPECT_FALSE(can_fold(levels, 0, 5));
  EXPECT_FALSE(can_fold(levels, 2, 8));
}

}  // namespace
}  // namespace cttk::test
