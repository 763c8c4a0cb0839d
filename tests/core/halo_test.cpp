#include "core/field/point_values.hpp"
#include "core/field/reductions.hpp"
#include "core/halo/ghost_filler.hpp"
#include "kernels/vector/pointwise.hpp"
#include "tests/support/meshes.hpp"

namespace cttk::test {
namespace {

TEST(Halo, PeriodicGhostsAreExactEvenWhereTheBoxIsThinnerThanThey) {
  for (const Int3& cells : {Int3{24, 16, 12}, Int3{24, 2, 1}}) {
    const Mesh mesh = uniform_mesh(box_of(cells, Face::periodic), {6, cells[1] / 2, cells[2]});
    const Function f = [&](const Real3& x) {
      return std::sin(2 * pi * (x[0] + 2 * x[1] / mesh.domain().length(1) + x[2] / mesh.domain().length(2)) +
                      1);
    };
    const MeshField<double> field = mesh.field("f", 1, 3);
    set(mesh, field, f);
    GhostFiller(mesh, 6, 3).fill_known(field, {even_parity});
    EXPECT_LT(largest_error(mesh, field, f, 3), 1e-13);
  }
}

TEST(Halo, AnExchangeIsOneMessageForEachNeighbouringRank) {
  const Mesh mesh = uniform_mesh(box_of({32, 32, 32}, Face::periodic), {8, 8, 8});
  const MeshField<double> field = mesh.field("f", 3, 2);
  CopyPlan plan = CopyPlan::halo(mesh[0], 2, Neighbours::all);
  plan.run(field[0], field[0]);
  EXPECT_EQ(mesh.comm().traffic().messages, mesh.comm().size() - 1);  // up to five ranks all touch
}

TEST(Halo, ReflectiveGhostsTakeTheFieldsParity) {
  const Mesh mesh = uniform_mesh(box_of({16, 16, 16}, Face::reflective), {8, 8, 8});
  const Function f = [](const Real3& x) {
    return std::cos(pi * x[0]) * std::sin(pi * x[1]) * std::cos(3 * pi * x[2]);
  };
  const MeshField<double> field = mesh.field("f", 1, 4);
  set(mesh, field, f);
  GhostFiller(mesh, 6, 4).fill_known(field, {{-1, 1, -1}});
  EXPECT_LT(largest_error(mesh, field, f, 4), 1e-14);
}

TEST(Halo, AsymptoticGhostsContinueAMonopoleIntoTheCorners) {
  const Mesh mesh = uniform_mesh(box_of({16, 24, 16}, Face::asymptotic), {8, 8, 8});
  const Real3 centre{0.1, -0.2, 0};
  const Function f = [&](const Real3& x) { return 1 / std::sqrt(dot(x - centre, x - centre)); };
  for (const int order : {2, 4, 6}) {
    const MeshField<double> field = mesh.field("f", 1, order / 2);
    set(mesh, field, f);
    GhostFiller(mesh, order, order / 2)
        .fill(field, BoundaryRules::conditions(mesh.domain(), {even_parity}, order, centre));
    // Each axis multiplies rounding errors by the sum of its weights, which is 500 at order 6.
    EXPECT_LT(largest_error(mesh, field, f, order / 2), order == 6 ? 1e-7 : 1e-10);
  }
}

TEST(Halo, AsymptoticGhostsInSinglePrecisionHoldInAnyUnitOfLength) {
  for (const double unit : {1e-45, 1.0, 1e45}) {
    Domain domain = box_of({8, 8, 8}, Face::asymptotic);
    domain.lower = unit * domain.lower;
    domain.upper = unit * domain.upper;
    const Mesh mesh = uniform_mesh(domain);
    const Function f = [&](const Real3& x) { return unit / length(x); };
    const MeshField<double> field = mesh.field("f", 1, 1);
    const MeshField<float> single = mesh.field<float>("single", 1, 1);
    const Extent with_ghosts = field[0].extent().grown(1);
    set(mesh, field, f);
    assign(single[0].extent(), single[0].cells(), 1, field[0].cells(), 0);
    BoundaryPlan(mesh[0], 1).run(BoundaryRules::conditions(domain, {even_parity}, 1, {}), single[0]);
    assign(with_ghosts, field[0].cells(), 1, single[0].cells(), 0);
    EXPECT_LT(largest_error(mesh, field, f, 1), 1e-5) << unit;
  }
}

TEST(Halo, KnownDataAreExtrapolatedExactlyInBlocksOfAnySize) {
  const Function f = polynomial_of_degree(3);
  for (const Int3& block : {Int3{66, 64, 8}, Int3{6, 32, 4}}) {
    const Mesh mesh = uniform_mesh(box_of({66, 64, 8}, Face::extrapolating), block);
    const MeshField<double> field = mesh.field("field", 1, 3);
    set(mesh, field, f);
    GhostFiller(mesh, 2, 3).fill_known(field, {even_parity});
    EXPECT_LT(largest_error(mesh, field, f, 3), 1e-10) << block[0];
  }
}

TEST(Halo, InterfacesAreExactOnPolynomialsOneDegreeAboveTheOrder) {
  const Mesh mesh = refined_mesh(box_of({24, 24, 24}, Face::extrapolating));
  for (const int order : {2, 4, 6}) {
    const Function f = polynomial_of_degree(order + 1);
    const int ghosts = order / 2 + 1;
    const MeshField<double> field = mesh.field("f", 1, ghosts);
    // Covered cells start out wrong, so restriction is tested too.
    for (int l = 0; l < mesh.levels(); ++l) {
      const HostMirror host(field[l]);
      for (int block = 0; block < mesh[l].blocks(); ++block)
        for_each_index({{}, mesh[l].layout().block_size()}, [&](const Int3& at) {
          const Real3 x = mesh[l].position(block, at);
          host.cells()(Cell{block, 0, at[2], at[1], at[0]}) = mesh.locate(x).first == l ? f(x) : 1e3;
        });
      host.copy_back();
    }
    GhostFiller(mesh, order, ghosts)
        .restrict_and_fill(field, BoundaryRules::extrapolation(mesh.domain(), {even_parity}, order + 2));
    EXPECT_LT(largest_error(mesh, field, f), 1e-11) << order;
    // Extrapolation into a corner of the box multiplies rounding errors by up to 1e10.
    EXPECT_LT(largest_error(mesh, field, f, order == 6 ? 1 : ghosts), 1e-6) << order;
  }
}

// Once for each level that lies above another, the restriction of all levels at once has caught up.
TEST(Halo, RestrictingAllLevelsAtOnceLagsAndThenAgrees) {
  const Mesh mesh = refined_mesh(box_of({24, 24, 24}, Face::extrapolating));
  const Function f = polynomial_of_degree(5);
  const MeshField<double> field = mesh.field("f", 1, 2);
  set(mesh, field, f);
  for (int l = 0; l + 1 < mesh.levels(); ++l) {
    const HostMirror host(field[l]);
    for (int block = 0; block < mesh[l].blocks(); ++block)
      for_each_index({{}, mesh[l].layout().block_size()}, [&](const Int3& at) {
        if (mesh.locate(mesh[l].position(block, at)).first > l)
          host.cells()(Cell{block, 0, at[2], at[1], at[0]}) = 1e3;
      });
    host.copy_back();
  }
  GhostFiller filler(mesh, 4, 2);
  const BoundaryRules rules = BoundaryRules::extrapolation(mesh.domain(), {even_parity}, 6);
  filler.restrict_and_fill(field, rules, Restriction::at_once);
  EXPECT_GT(largest_error(mesh, field, f), 1);
  filler.restrict_and_fill(field, rules, Restriction::at_once);
  EXPECT_LT(largest_error(mesh, field, f), 1e-11);
}

TEST(Halo, AWholeLevelIsInterpolatedAsExactlyFromOtherBlocks) {
  const Domain domain = box_of({16, 16, 24}, Face::extrapolating);
  const Mesh coarse = uniform_mesh(domain, {16, 8, 8});
  const Mesh fine = uniform_mesh(domain.refined(1), {16, 32, 24});
  for (const int order : {2, 4, 6}) {
    const Function f = polynomial_of_degree(order + 1);
    const MeshField<double> from = coarse.field("from");
    const MeshField<double> to = fine.field("to");
    set(coarse, from, f);
    InterpolationPlan plan(coarse[0], fine[0], order, InterpolationPlan::own_cells);
    const DeviceArray<double> scratch = zeroed_array<double>("scratch", plan.scratch_size(1));
    plan.run(from[0], BoundaryRules::extrapolation(domain, {even_parity}, order + 2), scratch.data(), to[0]);
    EXPECT_LT(largest_error(fine, to, f), 1e-8) << order;
  }
}

TEST(Reductions, IntegralsAreExactOnQuinticsAcrossInterfaces) {
  const Mesh mesh = refined_mesh(box_of({24, 24, 24}, Face::extrapolating));
  const MeshField<double> field = mesh.field("f", 1, 2);
  set(
      mesh, field, [](const Real3& x) { return std::pow(x[0] + x[1] - x[2] + 1, 5); }, 2);
  // With s the sum of three uniform numbers: 1 + 10 <s^2> + 5 <s^4>, and <s^2> = 1/4, <s^4> = 13/80.
  EXPECT_NEAR(integral(mesh, field), 1 + 2.5 + 13.0 / 16, 1e-12);
}

TEST(Reductions, TheVariationIsOfOpenCellsOnly) {
  const Mesh mesh = refined_mesh(box_of({24, 24, 24}, Face::extrapolating));
  const MeshField<double> field = mesh.field("f", 1, 2), rough = mesh.field("roughness");
  // Least at the origin, which level 1 covers; its fourth difference is 24 h^4 along x.
  set(
      mesh, field, [](const Real3& x) { return std::pow(x[0], 4) + dot(x, x) - 0.5; }, 2);
  const Variation own = open_variation(mesh[0].extent(), mesh.weight(0), field[0].cells());
  const double corner = 0.5 - 1.0 / 48, fourth = 24 / std::pow(24, 4);
  EXPECT_EQ(own.least, least_open(mesh[0].extent(), mesh.weight(0), 1, field[0].cells()).value);
  EXPECT_GT(own.least, -0.49);
  EXPECT_NEAR(mesh.comm().max(own.greatest), std::pow(corner, 4) + 3 * corner * corner - 0.5, 1e-14);
  EXPECT_NEAR(mesh.comm().max(own.roughness), fourth, 1e-14);
  roughness(mesh[0].extent(), field[0].cells(), rough[0].cells());
  EXPECT_NEAR(greatest(mesh, rough).value, fourth, 1e-14);
}

TEST(Reductions, ExtremesAndPointValuesComeFromTheFinestLevelThere) {
  const Mesh mesh = refined_mesh(box_of({24, 24, 24}, Face::extrapolating));
  const Real3 bottom{0.5 / 96, -1.5 / 96, 2.5 / 96};  // the centre of a cell of level 2
  const Function bowl = [&](const Real3& x) { return dot(x - bottom, x - bottom) - 3; };
  const MeshField<double> field = mesh.field("f", 1, 2);
  set(mesh, field, bowl, 2);
  const Extreme lowest = least(mesh, field);
  EXPECT_NEAR(lowest.value, -3, 1e-14);
  EXPECT_LT(dot(lowest.position - bottom, lowest.position - bottom), 1e-20);
  const Real3 x{0.31, -0.499, 0.07};
  EXPECT_NEAR(values_at(mesh, field, 4, {x})[0], bowl(x), 1e-13);
}

}  // namespace
}  // namespace cttk::test
