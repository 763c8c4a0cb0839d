#include "core/multigrid/coarsening.hpp"
#include "tests/support/meshes.hpp"

namespace cttk::test {
namespace {

TEST(Layout, EveryRankOwnsOneRunAndRunsDifferByAtMostOneBlock) {
  for (const int ranks : {1, 2, 3, 5, 7, 64, 200}) {
    const Layout layout = Layout::covering(box_of({40, 24, 56}, Face::periodic), {8, 8, 8}, ranks);
    EXPECT_EQ(layout.first_block(ranks), 105);
    for (int rank = 0; rank < ranks; ++rank) {
      EXPECT_LT(std::abs(layout.blocks_of(rank) - 105.0 / ranks), 1);
      for (int block = layout.first_block(rank); block < layout.first_block(rank + 1); ++block)
        EXPECT_EQ(layout.owner(block), rank);
    }
  }
}

TEST(Layout, EightRanksOfACubeGetAnOctantEach) {
  const Layout layout = Layout::covering(box_of({32, 32, 32}, Face::periodic), {8, 8, 8}, 8);
  for (int block = 0; block < layout.blocks(); ++block) {
    const Int3& p = layout.positions()[block];
    EXPECT_EQ(layout.owner(block), p[0] / 2 + 2 * (p[1] / 2) + 4 * (p[2] / 2));
  }
}

TEST(Layout, BlockSizesDivideAnyCellCount) {
  for (int n = 8; n <= 150; ++n) {
    const Int3 cells{n, 158 - n, 48};
    const Int3 covering = covering_block_size(cells, 5, 8);
    const Int3 refined = refined_block_size(2 * cells);
    for (int axis = 0; axis < 3; ++axis) {
      EXPECT_TRUE(cells[axis] % covering[axis] == 0 && covering[axis] >= 8) << n;
      EXPECT_TRUE(2 * cells[axis] % refined[axis] == 0 && refined[axis] % 2 == 0 && refined[axis] >= 8) << n;
    }
  }
}

TEST(Layout, RefinedLevelsLieInsideTheOneBelowWithAMargin) {
  const Mesh mesh = refined_mesh(box_of({24, 24, 24}, Face::periodic));
  const Layout footprint = mesh[2].layout().coarsened({2, 2, 2});
  const Layout& below = mesh[1].layout();
  ASSERT_LT(below.blocks(), volume(below.lattice()));
  for (int block = 0; block < footprint.blocks(); ++block)
    for_each_index(below.positions_under(footprint.box(block).grown(nesting_margin)),
                   [&](const Int3& position) { EXPECT_GE(below.find(position), 0); });
}

// Also where the cell count has a large odd factor, which leaves much to the direct solver.
TEST(Layout, NoRankOfAGatheredLevelHoldsMuchMoreThanItsShareOfTheFinest) {
  for (const int n : {4096, 3072}) {
    const Domain domain = box_of({n, n, n}, Face::periodic);
    const Layout finest = Layout::covering(domain, covering_block_size(domain.cells, 4096, 8), 4096);
    const std::vector<Layout> coarser = coarser_layouts(finest);
    for (const Layout& layout : coarser)
      EXPECT_LE(layout.blocks_of(0) * volume(layout.block_size()), finest.cells() / 4096 / 4);
    EXPECT_EQ(coarser.back().blocks(), 1);
    EXPECT_LE(coarser.back().cells(), 128);
  }
}

}  // namespace
}  // namespace cttk::test
