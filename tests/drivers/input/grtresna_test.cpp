#include "drivers/input/import/grtresna.hpp"

#include "tests/drivers/input/support.hpp"

namespace cttk::test {
namespace {

const std::string cosmos =
    "A title\nN = 32 32\n 32\nL=10 # the side\nis_periodic = 1 1 1\nmax_level = 0\nphi_0 = 2\ndphi = 3D-1\n"
    "pi_0 = 0.5 dpi = 0.6\nscalar_mass = 4\n";

const std::string hole_in_cloud =
    "N = 32 16 16\nL = 64\nis_periodic = 0 0 0\nlo_boundary = 0 0 1\nhi_boundary = 0 1 0\nmax_level = 2\n"
    "regrid_radius = 6\ndphi = 0.01\ndphi_length = 2\nbh1_bare_mass = 0\nbh1_spin = 1 1 1\nbh2_bare_mass = "
    "2\n"
    "bh2_offset = 1 -5 0\nbh2_spin = 0 0 2.4\nbh2_momentum = 0.1 0 0\nuse_compact_Vi_ansatz = 1\nsign_of_K = "
    "-1\n"
    "G_Newton = 0.5\nmax_NL_iterations = 70\n";

std::string translated(const std::string& text) { return translate_grtresna(text, "params.txt", "/data"); }

TEST(Import, APeriodicFileGetsTheCosmologicalExample) {
  EXPECT_TRUE(mentions(translated(cosmos), {"ScalarFieldCosmo", "compiled in"}));
  const RunFile run = parse(translated(cosmos));
  EXPECT_EQ(run.domain.lower, (Real3{-5, -5, -5}));
  EXPECT_EQ(run.solver.method, Method::cttk);
  EXPECT_EQ(run.solver.sign_of_K, 1);
  EXPECT_EQ(run.solver.order, 2);
  EXPECT_NEAR(first_field(run).at({2.5, 2.5, 0}), 2.2, 1e-15);
  EXPECT_NEAR(run.matter.scalars[0].momentum.profile->at({0, 0, -2.5}), 0.3, 1e-15);
  const double phi = 3;
  double potential = 0;
  run.matter.potential->formula.evaluate({&phi, nullptr, nullptr, nullptr, nullptr}, 1, &potential);
  EXPECT_EQ(potential, 72);
  EXPECT_TRUE(run.warnings.empty());
}

TEST(Import, AnOpenFileGetsItsOriginOnTheMirrorsAndTheSpinTakenOutOfTheMass) {
  const RunFile run = parse(translated(hole_in_cloud));
  EXPECT_EQ(run.domain.lower, (Real3{-32, -32, 0}));
  EXPECT_EQ(run.domain.upper, (Real3{32, 0, 32}));
  EXPECT_EQ(run.domain.faces[1], (std::array{Face::extrapolating, Face::reflective}));
  ASSERT_EQ(run.punctures.size(), 1U);
  EXPECT_DOUBLE_EQ(run.punctures[0].hole.bare_mass, 1.6);
  EXPECT_EQ(run.punctures[0].hole.position, (Real3{1, -5, 0}));
  EXPECT_EQ(run.mesh.regions.at(0).radius, 6);
  EXPECT_EQ(run.mesh.levels, 2);
  EXPECT_EQ(run.solver.method, Method::hybrid);
  EXPECT_EQ(run.solver.ansatz, Ansatz::compact);
  EXPECT_EQ(run.solver.max_iterations, 70);
  EXPECT_EQ(run.matter.newton_constant, 0.5);
  EXPECT_DOUBLE_EQ(first_field(run).at({0, 0, 2}), 0.01 / std::exp(1));
}

TEST(Import, OwnKeysBecomeParametersAndNoKeyIsLostInSilence) {
  const std::string text = translated(
      cosmos + "my.width = 1\nmy.width = 3\nr = 2\nshift = 4 5 6\nlabel = \"a # b\"\nblock_factor = 16\n");
  const RunFile run = parse(text);
  EXPECT_EQ(run.parameters.at("my_width"), 3);
  EXPECT_EQ(run.parameters.at("r_1"), 2);
  EXPECT_EQ(run.parameters.at("shift_y"), 5);
  EXPECT_TRUE(mentions(text, {"label = a # b", "No effect: block_factor"}));
  EXPECT_TRUE(mentions(translated(cosmos + "input_filename = out/chk.hdf5\n"),
                       {"checkpoint = \"/data/out/chk.hdf5\", component = \"Pi\""}));
}

TEST(Import, OnePassNamesEveryMistake) {
  EXPECT_TRUE(
      refuses([] { translated("N = 32 32\nL = 1,5\nbh1_bare_mass = 1\nbh1_spin = 0 0 2\nmax_level 3\n"); },
              {"params.txt:1: N", "params.txt:2: L", "decimal comma", "params.txt:3: bh1_bare_mass",
               "params.txt:5", "is_periodic"}));
}

}  // namespace
}  // namespace cttk::test
