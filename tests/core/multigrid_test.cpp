#include <random>

#include "core/field/assign.hpp"
#include "core/field/reductions.hpp"
#include "core/multigrid/coarsening.hpp"
#include "perf/program/poisson.hpp"
#include "tests/support/meshes.hpp"

namespace cttk::test {
namespace {

// Smooth and rough at once, with zero mean.
void set_source(const Mesh& mesh, const MeshField<double>& f) {
  std::minstd_rand random(mesh.comm().rank() + 1);
  set(mesh, f,
      [&](const Real3& x) { return std::sin(2 * pi * x[0] + 1) + static_cast<double>(random()) / 2e9; });
  assign(f, 1, f, -mean(mesh, f));
}

double worst_reduction(const Domain& domain) {
  const Mesh mesh = uniform_mesh(domain);
  Poisson poisson(mesh, 2, Cycle::full);
  set_source(mesh, poisson.f());
  double worst = 0;
  double before = poisson.residual();
  const double start = before;
  for (int cycle = 0; cycle < 7 && before > 1e-9 * start; ++cycle) {
    poisson.cycle();
    const double after = poisson.residual();
    worst = std::max(worst, after / before);

    before = after;
  }
  testing::Test::RecordProperty("reduction_" + std::to_string(domain.cells[0]), std::to_string(worst));
  return worst;
}

TEST(Multigrid, EveryCycleCutsTheResidualTenfold) {
  for (const Face face : {Face::periodic, Face::reflective, Face::extrapolating, Face::asymptotic})
    EXPECT_LT(worst_reduction(box_of({32, 32, 32}, face)), 0.1) << static_cast<int>(face);
}

TEST(Multigrid, LargeGridsConvergeAsFast) {
  for (const Int3& cells :
       {Int3{64, 48, 32}, Int3{96, 96, 96}, Int3{120, 120, 120}, Int3{128, 128, 128}, Int3{256, 256, 256}})
    EXPECT_LT(worst_reduction(box_of(cells, Face::periodic)), 0.1) << cells[0];
}

TEST(Multigrid, ThreeCyclesOnOneResidualCutItAThousandfold) {
  for (const Face face : {Face::periodic, Face::reflective, Face::asymptotic}) {
    const Mesh mesh = uniform_mesh(box_of({64, 64, 64}, face));
    Poisson poisson(mesh, 2, Cycle::full);
    set_source(mesh, poisson.f());
    const double before = poisson.residual();
    poisson.cycle(3);
    EXPECT_LT(poisson.residual(), 1e-3 * before) << static_cast<int>(face);
  }
}

TEST(Multigrid, StretchedCellsConvergeToo) {
  Domain domain = box_of({32, 32, 16}, Face::periodic);
  domain.upper[1] += 7;
  domain.upper[2] += 0.5;
  EXPECT_LT(worst_reduction(domain), 0.1);
}

TEST(Multigrid, SlabsAndLinesOfCubicCellsAreCoarsenedToo) {
  for (const Int3& cells : {Int3{2048, 1, 1}, Int3{1, 1, 2048}, Int3{128, 1, 128}, Int3{1, 128, 128}}) {
    const Domain domain = box_of(cells, Face::periodic);
    EXPECT_LE(volume(coarsest_cells(domain)), 128);
    EXPECT_LT(worst_reduction(domain), 0.2) << cells[0] << " " << cells[1];
  }
}

TEST(Multigrid, AGridOfOddSidesIsSolvedDirectlyToSinglePrecision) {
  EXPECT_LT(worst_reduction(box_of({15, 9, 11}, Face::periodic)), 1e-4);
  EXPECT_LT(worst_reduction(box_of({15, 9, 11}, Face::extrapolating)), 1e-4);
}

}  // namespace
}  // namespace cttk::test
