#include "drivers/input/import/import.hpp"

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

const std::string open_grid = "N = 16 16 16\nL = 40\nis_periodic = 0 0 0\n";

std::string translated(const std::string& text) {
  return translate_parameters(text, "params.txt", "/data").run_file;
}

double potential_at(const RunFile& run, double first, double second = 0) {
  double potential = 0;
  run.matter.potential->formula.evaluate({&first, &second, nullptr, nullptr, nullptr, nullptr}, 1,
                                         &potential);
  return potential;
}

TEST(Import, APeriodicFileGetsTheCosmologicalExample) {
  EXPECT_TRUE(mentions(translated(cosmos), {"ScalarFieldCosmo", "compiled in"}));
  const RunFile run = parse(translated(cosmos));
  EXPECT_EQ(run.domain.lower, (Real3{-5, -5, -5}));
  EXPECT_EQ(run.solver.method, Method::cttk);
  EXPECT_EQ(run.solver.sign_of_K, 1);
  EXPECT_EQ(run.solver.order, 2);
  EXPECT_NEAR(first_field(run).at({2.5, 2.5, 0}), 2.2, 1e-15);
  EXPECT_NEAR(run.matter.scalars[0].momentum.profile->at({0, 0, -2.5}), 0.3, 1e-15);
  EXPECT_EQ(potential_at(run, 3), 72);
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

TEST(Import, EveryValueThatIsNotUsedGetsAWarning) {
  EXPECT_EQ(import_warnings(cosmos + "block_factor = 16\nalpha = 1\nbh1_offset = 1 0 0\nL = 10\n"), "");
  EXPECT_TRUE(mentions(
      import_warnings("dpi 3\n" + cosmos +
                      "blob_size = 2.5\nshape = gauss\nbeta = 2\nbh2_spin = 0 0 1\nphi_0 = 3\n"
                      "use_compact_Vi_ansatz = 1\ninput_filename = chk.hdf5\n"),
      {"params.txt:1: 'dpi 3'", "blob_size: '2.5'", "shape: 'gauss'", "beta: '2'", "bh2_spin: '0 0 1'",
       "phi_0: replaces the value '2'", "use_compact_Vi_ansatz: '1'", "dphi: '3D-1'"}));
  EXPECT_TRUE(
      mentions(import_warnings("N = 32 16 32\nL = 8\nis_periodic = 0 0 0\nregularised_part_psi = 2\n"),
               {"y = 2", "regularised_part_psi: '2'"}));
}

TEST(Import, LatticesInTextFilesAreRefused) {
  EXPECT_TRUE(refuses([] { translated(cosmos + "read_from_data_dphi = a.csv\ndata_lines = 8\n"); },
                      {"read_from_data_dphi", "readindata", "HDF5"}));
}

// The meanings below are those of JamieBamber/InitialConditionSolver's source.
TEST(Import, ThePredecessorsCloudIsAGaussianAndItsBareMassIsAsGiven) {
  const std::string text = open_grid +
                           "phi_0 = 0\nphi_amplitude = 0.02\nphi_wavelength = 3\npi_amplitude = -0.01\n"
                           "pi_wavelength = 2\npot_Lambda = 0\npot_mu = 0.4\npsi_reg = 1\nbh1_bare_mass = "
                           "0.7\nbh1_spin = 0 0.3 0\n"
                           "bh1_offset = 1 2 3\nmax_NL_iterations = 5\n";
  const RunFile run = parse(translated(text));
  EXPECT_DOUBLE_EQ(first_field(run).at({0, 3, 0}), 0.02 * std::exp(-0.5));
  EXPECT_DOUBLE_EQ(run.matter.scalars[0].momentum.profile->at({4, 0, 0}), -0.01 * std::exp(-2));
  EXPECT_DOUBLE_EQ(potential_at(run, 5), 2);
  EXPECT_EQ(run.punctures.at(0).hole.bare_mass, 0.7);
  EXPECT_EQ(run.punctures.at(0).hole.position, (Real3{1, 2, 3}));
  EXPECT_EQ(run.solver.max_iterations, 200);
  EXPECT_TRUE(mentions(import_warnings(text), {"V = 0.5 * (pot_mu * phi)^2"}));
}

TEST(Import, ThePredecessorsEarlyFormHasOneNumberAVectorAndHalfTheMass) {
  const std::string text =
      "N = 16 32 16\nL = 40\nis_periodic = 0\nbc_lo = 0 0 1\npot_Lambda = 3\npot_mu = 2\npsi_0 = 1\n"
      "bh1_bare_mass = 0.25\nbh1_spin = 0.1\nbh1_momentum = -0.2\nbh1_offset = 5\n";
  const RunFile run = parse(translated(text));
  const Puncture& hole = run.punctures.at(0).hole;
  EXPECT_EQ(run.domain.upper, (Real3{20, 40, 20}));
  EXPECT_EQ(hole.bare_mass, 0.5);
  EXPECT_EQ(hole.position, (Real3{5, 0, 0}));
  EXPECT_EQ(hole.momentum, (Real3{0, -0.2, 0}));
  EXPECT_EQ(hole.spin, (Real3{0, 0, 0.1}));
  EXPECT_EQ(run.solver.sign_of_K, -1);
  EXPECT_DOUBLE_EQ(potential_at(run, 2 * std::log(3)), 12);
  EXPECT_TRUE(mentions(import_warnings(text), {"bh1_bare_mass: the bare mass is twice", "bc_lo: '0 0 1'"}));
  EXPECT_TRUE(refuses([&] { translated(text + "bh2_offset = 1 2 3\n"); }, {"bh1_spin: must be three"}));
}

TEST(Import, ThePredecessorsBranchesHaveComponentsWavesAndAComplexField) {
  const RunFile planar =
      parse(translated(open_grid + "pot_mu = 2\nbh2_bare_mass = 1\nbh2_offset_x = 3\nbh2_offset_y = 4\n"
                                   "bh2_momentum_x = 0.1\nbh2_spin = 0\n"));
  EXPECT_EQ(planar.punctures.at(0).hole.position, (Real3{3, 4, 0}));
  EXPECT_EQ(planar.punctures.at(0).hole.momentum, (Real3{0.1, 0, 0}));
  EXPECT_EQ(potential_at(planar, 1), 2);

  const RunFile waves = parse(
      translated("N = 16\nL = 8\nis_periodic = 1\nphi_amplitude = 3\nphi_wavelength = 2\npsi_reg = 2\n"));
  EXPECT_NEAR(first_field(waves).at({2, 0, 1}), -1 + 1 + 0, 1e-15);
  EXPECT_EQ(waves.solver.conformal_factor.profile->at({}), 2);

  const RunFile star =
      parse(translated(open_grid + "phi_amplitude = 0.1\nphi_kappa = 0.5\nscalar_omega = 0.3\nmu = 2\n"));
  EXPECT_DOUBLE_EQ(star.matter.scalars.at(1).momentum.profile->at({0, 0, 2}), -0.03 / std::exp(1));
  EXPECT_DOUBLE_EQ(potential_at(star, 1, 2), 20);
}

TEST(Import, OnePassNamesEveryMistake) {
  EXPECT_TRUE(
      refuses([] { translated("N = 32 32\nL = 1,5\nbh1_bare_mass = 1\nbh1_spin = 0 0 2\nmax_level 3\n"); },
              {"params.txt:1: N", "params.txt:2: L", "decimal comma", "params.txt:3: bh1_bare_mass",
               "params.txt:5", "is_periodic"}));
}

}  // namespace
}  // namespace cttk::test
