#include "drivers/input/puncture_images.hpp"
#include "tests/drivers/input/support.hpp"

namespace cttk::test {
namespace {

TEST(RunFile, DefaultsAreThoseOfTheManual) {
  const RunFile run = parse(periodic_box);
  EXPECT_EQ(run.domain.cells, (Int3{16, 16, 16}));
  EXPECT_TRUE(run.matter.vacuum());
  EXPECT_EQ(run.solver.method, Method::cttk);
  EXPECT_EQ(run.solver.conformal_factor.profile->constant(), 1);
  EXPECT_TRUE(
      mentions(run.text, {"levels = 0", "order = 4", "sign_of_K = -1", "tolerance = 1e-08", "\"direct\"",
                          "max_iterations = 200", "net_momentum = \"refuse\"", "lapse = 1"}));
  EXPECT_EQ(parse(open_box).solver.method, Method::hybrid);
}

TEST(RunFile, ChoicesIgnoreCapitalsAndAFaceBeatsItsAxis) {
  const RunFile run =
      parse(open_box + "[solver]\nmethod = 'CTT'\norder = 6.0\n",
            {"domain.boundary={default='Periodic', z='extrapolating', z_upper='Reflective'}"});
  EXPECT_EQ(run.solver.method, Method::ctt);
  EXPECT_EQ(run.solver.order, 6);
  EXPECT_TRUE(run.domain.periodic(0));
  EXPECT_EQ(run.domain.faces[2], (std::array{Face::extrapolating, Face::reflective}));
  EXPECT_TRUE(mentions(run.warnings.at(0), {"not asymptotically flat"}));
}

TEST(RunFile, ParametersMayBeFormulasOfEachOtherInAnyOrder) {
  const RunFile run =
      parse(periodic_box + "[parameters]\nK = '2 * pi / L'\nL = 'e^2'\ne = 2\n\"\xCF\x83\" = 3\n" +
                field("'K * \xCF\x83'"),
            {"domain.upper=['L', 'L', 'L/2']"});
  EXPECT_DOUBLE_EQ(*first_field(run).constant(), 1.5 * pi);
  EXPECT_EQ(run.domain.upper, (Real3{4, 4, 2}));
  EXPECT_TRUE(refused(periodic_box + "[parameters]\na = 'b'\nb = 'a + 1'\n", {"run.toml:8", "circular"}));
}

TEST(RunFile, OverridesReachIntoListsAndCreateKeys) {
  const RunFile run = parse(open_box + one_hole,
                            {"puncture.0.spin=[0, 0, 0.5]", "puncture[1]={position=[4,0,0], target_mass=2}",
                             "solver.lapse=psi^-2", "mesh.refine.0.radius=3", "mesh.refine.0.level=2",
                             "domain.lower.2=0", "domain.boundary.z_lower=reflective"});
  EXPECT_EQ(run.punctures.at(0).hole.spin[2], 0.5);
  EXPECT_EQ(run.punctures.at(1).target_mass, 2);
  EXPECT_EQ(run.lapse, "psi^-2");
  EXPECT_EQ(run.mesh.levels, 2);
  EXPECT_EQ(run.domain.faces[2], (std::array{Face::reflective, Face::asymptotic}));
  EXPECT_TRUE(refuses(
      [] {
        parse(open_box + one_hole, {"solver.ordr=2", "puncture.5.spin=1", "order"});
      },
      {"--set: solver.ordr", "'order'", "list of 1", "table.key=VALUE"}));
}

TEST(RunFile, ARegionAboveTheLevelsIsCappedOnlyFromTheCommandLine) {
  const std::string text = open_box + "[mesh]\nlevels = 2\n[[mesh.refine]]\nradius = 2\nlevel = 3\n";
  EXPECT_TRUE(refused(text, {"run.toml:10: mesh.refine.0.level"}));
  const RunFile run = parse(text, {"mesh.levels=1"});
  EXPECT_EQ(run.mesh.regions.at(0).level, 1);
  EXPECT_EQ(run.warnings.size(), 1U);
  EXPECT_EQ(parse(run.text).mesh.levels, 1);
}

TEST(RunFile, ItsTextReadsBackToTheSameRunWithFieldsInOrder) {
  const RunFile run =
      parse(periodic_box +
            "[matter.fields.zeta]\nvalue = { rms = 0.1, max_mode = 2, seed = 9007199254740993 }\n"
            "[matter.fields.chi]\n[matter.fluid]\ndensity = 0.30000000000000004\n"
            "velocity = [{ rms = 1e-3, max_mode = 1, seed = 1 }, '''0.1 *\n2''', 0]\n");
  const RunFile again = parse(run.text);
  EXPECT_EQ(again.text, run.text);
  EXPECT_EQ(again.matter.scalars.at(1).name, "chi");
  EXPECT_EQ(first_field(again).at({0.1, 0.2, 0.3}), first_field(run).at({0.1, 0.2, 0.3}));
  EXPECT_EQ(again.matter.fluid->density.profile->constant(), 0.30000000000000004);
}

TEST(RunFile, OnePassNamesEveryMistakeWithItsLineAndKey) {
  EXPECT_TRUE(refused(
      periodic_box + "[solver]\ntolerence = 1e-6\norder = 3\nmethod = 'ctkk'\nlevels = 2\n" +
          field("'sin(x'", "'sqrt(-x)'") + "[matters]\n",
      {"run.toml:7: solver.tolerence: unknown key; did you mean 'tolerance'", "run.toml:8: solver.order",
       "run.toml:9: solver.method", "'mesh.levels'", "run.toml:12: matter.fields.phi.value",
       "run.toml:13: matter.fields.phi.momentum: must be finite, but is NaN at (0.03125",
       "run.toml:14: matters: unknown key; did you mean 'matter'"}));
}

TEST(RunFile, SlipsOfSyntaxGetTheirCause) {
  EXPECT_TRUE(refused("[parameters]\nm = 0,5\n", {"run.toml:2", "decimal comma"}));
  EXPECT_TRUE(refused("[solver]\nmethod = hybrid\n", {"run.toml:2", "quotes"}));
  EXPECT_TRUE(
      refused("[domain]\nlower = [0,5, 0, 0]\n", {"decimal comma", "domain.upper: this key is required"}));
  EXPECT_TRUE(refused("", {"domain"}));
}

TEST(RunFile, AValueThatIsNotTomlHidesNoOtherMistakeAndAddsNone) {
  try {
    parse(periodic_box + "[parameters]\r\nm = 0,5\r\n[solver]\nmethod = cttk\norder = 3\n" +
          "[matter]\npotential = 'm * phi^2'\n" + field("0.1 * sin(x)"));
    FAIL();
  } catch (const BadInput& error) {
    const std::string message = error.what();
    EXPECT_TRUE(
        mentions(message, {"run.toml:7: ", "run.toml:9: ", "run.toml:10: solver.order", "run.toml:14: "}));
    EXPECT_EQ(std::count(message.begin(), message.end(), '\n'), 3) << message;
  }
  EXPECT_TRUE(refused("[solver]\nmethod = ctt\norder = 4\norder = 2\n", {"run.toml:2", "run.toml:4"}));
  EXPECT_TRUE(refused("[solver]\nmethod = ctt\n[mesh\n", {"run.toml:2", "run.toml:3"}));
}

TEST(RunFile, LimitsAndImpossibleValuesAreRefused) {
  const std::map<std::string, std::string> causes{
      {"mesh.levels=25", "limit of 24"},
      {"domain.cells=4", "at least 8"},
      {"domain.cells=16.5", "whole number"},
      {"domain.cells=1e12", "limit"},
      {"domain.upper=[16, -16, 16]", "along y"},
      {"domain.boundary.x_lower=periodic", "one side only"},
      {"solver.tolerance=nan", "finite"},
      {"solver.sign_of_K=0", "-1"},
      {"solver.conformal_factor=x", "positive"},
      {"solver.lapse=phi", "unknown name"},
      {"parameters.r=1", "already has a meaning"},
      {"parameters.sin=1", "function"},
      {"matter.fields.rho.value=0", "cttk sample"},
      {"matter.fields.2a.value=0", "letters"},
      {"matter.fields={a={}, Pi_a={}}", "Pi_a"},
      {"matter.fluid={density=1, velocity=[0.8, 0.8, 0]}", "light"},
      {"matter.fluid.density=x", "negative"}};
  for (const auto& entry : causes) {
    EXPECT_TRUE(refuses([&] { parse(open_box, {entry.first}); }, {entry.second})) << entry.first;
  }
  EXPECT_TRUE(refuses([] { parse(open_box, {"domain.cells=16384", "mesh.levels=16"}); }, {"limit"}));
  EXPECT_EQ(parse(periodic_box, {"domain.cells=[16, 1, 1]"}).domain.cells[1], 1);
}

TEST(RunFile, AMethodWithoutASolutionPointsToOneWith) {
  EXPECT_TRUE(refused(open_box + "[solver]\nmethod = 'cttk'\n", {"Painleve", "\"hybrid\""}));
  EXPECT_TRUE(refused(periodic_box + "[solver]\nansatz = 'compact'\n", {"\"noncompact\""}));
  EXPECT_TRUE(refused(periodic_box + "[solver]\nK = 1\n", {"\"ctt\""}));
  EXPECT_TRUE(refused(open_box + "[solver]\nmethod = 'ctt'\nK = 1\n", {"must be 0"}));
  EXPECT_EQ(parse(periodic_box + "[solver]\nmethod = 'ctt'\nK = 2\n").solver.sign_of_K, 1);
}

TEST(RunFile, AComplexFieldIsTwoRealOnesAndItsModulus) {
  const RunFile run = parse(periodic_box +
                            "[matter]\npotential = 'a_abs2^2 + b'\n[matter.fields.b]\n"
                            "[matter.complex_fields.a]\nreal = 1\nmomentum_imaginary = 2\n");
  const ComplexInput& a = run.matter.complex_fields.at(0);
  EXPECT_EQ(run.matter.scalars.at(a.real).name, "a_re");
  EXPECT_EQ(run.matter.scalars.at(a.imaginary).momentum.profile->constant(), 2);
  const double b = 1, re = 3, im = 4;
  double potential = 0;
  run.matter.potential->formula.evaluate({&b, &re, &im, nullptr, nullptr, nullptr, nullptr}, 1, &potential);
  EXPECT_EQ(potential, 626);
}

TEST(Punctures, AnImageHasMirroredMomentumAndAxialSpinAndMayBeListed) {
  const std::string above =
      "[[puncture]]\nposition = [1, 2, 3]\nbare_mass = 1\nmomentum = [1, 2, 3]\nspin = [4, 5, 6]\n";
  const std::string below = "[[puncture]]\nposition = [1, 2, -3]\nbare_mass = 1\nmomentum = [1, 2, -3]\n";
  const RunFile run = parse(half_box + above + below + "spin = [-4, -5, 6]\n" + one_hole);
  ASSERT_EQ(run.punctures.size(), 2U);
  std::vector<Puncture> all;
  for (const PunctureImage& image :
       with_images(run.domain, {run.punctures[0].hole, run.punctures[1].hole}, 0))
    all.push_back(image.hole);
  ASSERT_EQ(all.size(), 3U);
  EXPECT_EQ(all[2].position, (Real3{1, 2, -3}));
  EXPECT_EQ(all[2].momentum, (Real3{1, 2, -3}));
  EXPECT_EQ(all[2].spin, (Real3{-4, -5, 6}));
  EXPECT_TRUE(refused(half_box + above + below + "spin = [4, 5, 6]\n", {"puncture.1.position", "outside"}));
}

TEST(Punctures, ImpossibleOnesAreRefused) {
  EXPECT_TRUE(refused(half_box + one_hole + "momentum = [0, 0, 0.1]\n", {"symmetry"}));
  EXPECT_TRUE(refused(half_box + one_hole + "spin = [0.1, 0, 0]\n", {"symmetry"}));
  EXPECT_TRUE(refused(open_box + one_hole + one_hole, {"coincide"}));
  EXPECT_TRUE(refused(open_box + one_hole + "target_mass = 1\n", {"not both"}));
  EXPECT_TRUE(refused(open_box + "[[puncture]]\nposition = [0, 0, 16]\n", {"needs a bare_mass", "outside"}));
  EXPECT_TRUE(refused(open_box + "[[puncture]]\nposition = [0, 0, 0]\nbare_mass = 0\n", {"positive"}));
}

}  // namespace
}  // namespace cttk::test
