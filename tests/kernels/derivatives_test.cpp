#include "kernels/stencil/derivatives.hpp"

#include "tests/support/meshes.hpp"

namespace cttk::test {
namespace {

// The errors of d_y, d_x d_z, d_y d_z and the Laplacian of exp(x + 2y - 1.5z) at the origin, on cells that
// are not cubes.
template <int Order>
std::array<double, 4> derivative_errors(double h) {
  const Real3 spacing{h, 0.7 * h, 1.2 * h};
  const Extent stored{1, 1, {-4, -4, -4}, {9, 9, 9}};
  std::vector<double> values(volume(stored.size));
  const Cells<double> f = cells_in(values.data(), stored);
  for_each_index({stored.lower, stored.size}, [&](const Int3& n) {
    f(Cell{0, 0, n[2], n[1], n[0]}) =
        std::exp(n[0] * spacing[0] + 2 * n[1] * spacing[1] - 1.5 * n[2] * spacing[2]);
  });
  const Derivatives<Order> d{{1 / spacing[0], 1 / spacing[1], 1 / spacing[2]}};
  const Stencil<double> origin = f.around(Cell{});
  return {d.template first<1>(origin) - 2, d.template second<0, 2>(origin) + 1.5,
          d.template mixed<1, 2>(origin) + 3, d.laplacian(origin) - 7.25};
}

template <int Order>
void expect_order() {
  const auto coarse = derivative_errors<Order>(0.16);
  const auto fine = derivative_errors<Order>(0.08);
  for (int kind = 0; kind < 4; ++kind) EXPECT_NEAR(std::log2(coarse[kind] / fine[kind]), Order, 0.1) << kind;
}

TEST(Derivatives, FirstMixedAndLaplacianConvergeAtTheirOrder) {
  expect_order<2>();
  expect_order<4>();
  expect_order<6>();
  expect_order<8>();
}

}  // namespace
}  // namespace cttk::test
