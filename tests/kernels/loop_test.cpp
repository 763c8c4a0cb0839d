#include "kernels/loop/loop.hpp"

#include "kernels/vector/pointwise.hpp"
#include "tests/support/meshes.hpp"

namespace cttk::test {
namespace {

void add_one_and_neighbours(const Field<double>& field) {
  const Cells<double> u = field.cells();
  sweep_red_black(
      "cttk::test_sweep", field.extent(), Colours::both, u, KOKKOS_LAMBDA(const Cell& cell) {
        const Stencil<double> s = u.around(cell);
        return 1 + s(1, 0, 0) + s(-1, 0, 0) + s(0, 1, 0) + s(0, -1, 0) + s(0, 0, 1) + s(0, 0, -1);
      });
}

// From zero, red cells become 1, and black ones 1 more than the number of their neighbours within the block.
TEST(Loop, BlackCellsSeeAllRedOnesUpdated) {
  const Int3 size{131, 3, 4};
  const Mesh mesh = uniform_mesh(box_of(size, Face::periodic), size);
  const MeshField<double> u = mesh.field("u", 1, 1);
  add_one_and_neighbours(u[0]);
  const auto expected = [&](const Real3& x) {
    int sum = 0;
    int neighbours = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const int n = static_cast<int>((x[axis] - mesh.domain().lower[axis]) * size[0]);
      sum += n;
      neighbours += (n > 0 ? 1 : 0) + (n + 1 < size[axis] ? 1 : 0);
    }
    return sum % 2 == 0 ? 1.0 : 1.0 + neighbours;
  };
  EXPECT_EQ(largest_error(mesh, u, expected), 0);
}

TEST(Loop, LargeSumsCountPastTwoToThe31Cells) {
  const Level level(
      Layout::covering(box_of({2048, 1024, 1088}, Face::periodic), {128, 64, 64}, world().size()), world());
  const auto ones = Field<float>::uniform(level, 1);
  EXPECT_EQ(world().sum(weighted_sum(level.extent(), ones.cells(), ones.cells())), 2048.0 * 1024 * 1088);
}

TEST(Loop, AddressesHoldPastTwoToThe31Cells) {
  const Cells<double> cells = cells_in<double>(nullptr, {5000, 3, {}, {128, 64, 64}});
  EXPECT_EQ(4999 * cells.block_stride, 4999L * 3 * 128 * 64 * 64);
}

}  // namespace
}  // namespace cttk::test
