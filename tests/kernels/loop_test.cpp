#include "kernels/loop/stages.hpp"
#include "kernels/loop/sweep.hpp"

#include "kernels/vector/pointwise.hpp"
#include "tests/support/meshes.hpp"

namespace cttk::test {
namespace {

struct OneAndNeighbours {
  Cells<double> u;

  KOKKOS_FORCEINLINE_FUNCTION double operator()(const Cell& cell) const {
    const Stencil<double> s = u.around(cell);
    return 1 + s(1, 0, 0) + s(-1, 0, 0) + s(0, 1, 0) + s(0, -1, 0) + s(0, 0, 1) + s(0, 0, -1);
  }
};

struct AddTwoToCube {
  Cells<double> u;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Cell& cube) const {
    const Stencil<double> s = u.around(cube.moved_to(2 * cube.index() + Int3{1, 1, 1}));
    for (int n = 0; n < 8; ++n) s(n % 2, n / 2 % 2, n / 4) += 2;
  }
};

// Of a cell in the only block of a box, counted from the box's corner.
Int3 index_at(const Mesh& mesh, const Real3& x) {
  Int3 index{};
  for (int axis = 0; axis < 3; ++axis)
    index[axis] = static_cast<int>((x[axis] - mesh.domain().lower[axis]) * mesh.domain().cells[0]);
  return index;
}

// Red cells gain 1 and their six neighbours. Black ones gain as much, and what their neighbours within the
// block have gained.
void expect_one_sweep_from(double start, const Mesh& mesh, const MeshField<double>& u) {
  const auto expected = [&](const Real3& x) {
    const Int3 n = index_at(mesh, x);
    int neighbours = 0;
    for (int axis = 0; axis < 3; ++axis)
      neighbours += (n[axis] > 0 ? 1 : 0) + (n[axis] + 1 < mesh.domain().cells[axis] ? 1 : 0);
    return start + (1 + 6 * start) * ((n[0] + n[1] + n[2]) % 2 == 0 ? 1 : 1 + neighbours);
  };
  EXPECT_EQ(largest_error(mesh, u, expected), 0) << mesh.domain().cells[0];
}

TEST(Loop, BlackCellsSeeAllRedOnesUpdated) {
  for (const Int3& size : {Int3{131, 3, 4}, Int3{5, 3, 1}, Int3{32, 13, 11}}) {
    const Mesh mesh = uniform_mesh(box_of(size, Face::periodic), size);
    const MeshField<double> u = mesh.field("u", 1, 1);
    sweep_red_black("cttk::test_sweep", u[0].extent(), Colours::both, u[0].cells(),
                    OneAndNeighbours{u[0].cells()});
    expect_one_sweep_from(0, mesh, u);
  }
}

TEST(Loop, BlackAndRedCellsSeeTheSweepsStart) {
  for (const Int3& size : {Int3{16, 4, 6}, Int3{2, 2, 2}, Int3{132, 8, 6}}) {
    const Mesh mesh = uniform_mesh(box_of(size, Face::periodic), size);
    const MeshField<double> u = mesh.field("u", 1, 1);
    sweep_red_black("cttk::test_sweep", u[0].extent(), Colours::both, u[0].cells(),
                    OneAndNeighbours{u[0].cells()}, {}, AddTwoToCube{u[0].cells()});
    expect_one_sweep_from(2, mesh, u);
  }
}

// (i + 1) (j + 1) (k + 1), by way of two stages.
struct ProductInStages {
  static constexpr int stages = 2, carried = 2;
  Cells<double> result;

  template <int Stage>
  KOKKOS_FORCEINLINE_FUNCTION void stage(const Cell& cell, const Carry& carry) const {
    carry[Stage] = Stage == 0 ? cell.i + 1 : carry[0] * (cell.j + 1);
  }

  KOKKOS_FORCEINLINE_FUNCTION Sums<2> finish(const Cell& cell, const Carry& carry) const {
    result(cell) = carry[1] * (cell.k + 1);
    return {carry[0], result(cell)};
  }
};

TEST(Loop, StagesHandOnEachCellsOwnValues) {
  const Int3 size{131, 9, 2};
  const Mesh mesh = uniform_mesh(box_of(size, Face::periodic), size);
  const MeshField<double> visited = mesh.field("visited"), summed = mesh.field("summed");
  for_each_in_stages("cttk::test_stages", mesh[0].extent(), ProductInStages{visited[0].cells()});
  const Sums<2> sums =
      sum_in_stages<2>("cttk::test_stages", mesh[0].extent(), ProductInStages{summed[0].cells()});
  const auto product = [&](const Real3& x) {
    return static_cast<double>(volume(index_at(mesh, x) + Int3{1, 1, 1}));
  };
  EXPECT_EQ(largest_error(mesh, visited, product), 0);
  EXPECT_EQ(largest_error(mesh, summed, product), 0);
  EXPECT_EQ(world().sum(sums[0]), 131 * 66 * 9 * 2);
  EXPECT_EQ(world().sum(sums[1]), 131 * 66 * 45 * 3);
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
