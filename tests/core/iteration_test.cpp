#include "core/iteration/anderson.hpp"
#include "core/iteration/broyden.hpp"
#include "core/parallel/errors.hpp"
#include "kernels/vector/pointwise.hpp"
#include "tests/support/meshes.hpp"

namespace cttk::test {
namespace {

// On a linear problem Anderson's method is a Krylov method, so three distinct eigenvalues take four steps,
// although with one of them the plain iteration diverges.
TEST(Anderson, EndsAfterAsManyStepsAsThereAreEigenvalues) {
  const Mesh mesh = uniform_mesh(box_of({16, 16, 16}, Face::periodic), {8, 8, 8});
  const Function a = [](const Real3& x) { return x[0] < 0 ? 0.1 : x[1] < 0 ? 1.0 : 3.0; };
  const MeshField<double> x = mesh.field("x");
  const MeshField<double> coefficient = mesh.field("a");
  const MeshField<double> f = mesh.field("f");
  set(mesh, coefficient, a);
  Anderson anderson(mesh, 1, 1, 0.85);
  const Extent extent = mesh[0].extent();
  for (int step = 0; step < 4; ++step) {
    set(mesh, f, [](const Real3&) { return 1.0; });
    add_product(extent, f[0].cells(), -1, coefficient[0].cells(), x[0].cells());
    assign(extent, anderson.correction()[0].cells(), 1, f[0].cells(), 0);
    anderson.step(x);
  }
  EXPECT_LT(largest_error(mesh, x, [&](const Real3& at) { return 1 / a(at); }), 1e-3);
}

TEST(Anderson, ALongHistoryEndsAfterMoreEigenvaluesThanAShortOneHolds) {
  const Mesh mesh = uniform_mesh(box_of({16, 16, 16}, Face::periodic), {8, 8, 8});
  const Function a = [](const Real3& x) {
    return 0.3 + (x[0] < 0 ? 0 : 0.4) + (x[1] < 0 ? 0 : 0.8) + (x[2] < 0 ? 0 : 1.6);
  };
  const MeshField<double> x = mesh.field("x"), coefficient = mesh.field("a"), f = mesh.field("f");
  set(mesh, coefficient, a);
  Anderson anderson(mesh, 1, 1, 0.6);
  anderson.deepen(10);
  for (int step = 0; step < 10; ++step) {
    set(mesh, f, [](const Real3&) { return 1.0; });
    add_product(mesh[0].extent(), f[0].cells(), -1, coefficient[0].cells(), x[0].cells());
    assign(mesh[0].extent(), anderson.correction()[0].cells(), 1, f[0].cells(), 0);
    anderson.step(x);
  }
  EXPECT_LT(largest_error(mesh, x, [&](const Real3& at) { return 1 / a(at); }), 1e-3);
}

TEST(Broyden, FindsWhereACircleMeetsALine) {
  Broyden broyden({2, 1, 2, -1});
  std::vector<double> x{1.2, 0.8};
  for (int round = 0; round < 12; ++round) {
    const std::vector<double> step = broyden.step(x, {x[0] * x[0] + x[1] * x[1] - 5, x[0] - x[1] - 1});
    x = {x[0] + step[0], x[1] + step[1]};
  }
  EXPECT_NEAR(x[0], 2, 1e-10);
  EXPECT_NEAR(x[1], 1, 1e-10);
}

TEST(Communicator, AnErrorOnTheLastRankReachesAllWithItsKindAndText) {
  const Communicator comm = world();
  try {
    comm.agree([&] {
      if (comm.rank() == comm.size() - 1) throw NoSolution("only here");
    });
    FAIL() << "nothing was thrown";
  } catch (const NoSolution& error) {
    EXPECT_STREQ(error.what(), "only here");
  }
}

}  // namespace
}  // namespace cttk::test
