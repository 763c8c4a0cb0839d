#include "drivers/free_data/stars/superposition.hpp"
#include "tests/drivers/input/support.hpp"

namespace cttk::test {
namespace {

const std::string wide_box =
    "[domain]\nlower = [-256, -256, 0]\nupper = [256, 256, 256]\ncells = [32, 32, 16]\n"
    "boundary = { default = 'asymptotic', z_lower = 'reflective' }\n";
const std::string tov = "[[star]]\nkind = 'tov'\ncentral_density = 1.28e-3\neos = { K = 100, gamma = 2 }\n";
const std::string boson_star = "[[star]]\nkind = 'boson'\ncentral_amplitude = 0.05\n";

std::string with_potential(const std::string& V = "0.5 * phi_abs2") {
  return wide_box + "[matter]\npotential = '" + V + "'\n";
}

TEST(StarTable, ItsDefaultsAreFilledInAndReadBackUnchanged) {
  const RunFile run =
      parse(with_potential() + boson_star + tov + "position = [40, 0, 0]\nvelocity = [0, 0.1, 0]\n");
  EXPECT_EQ(run.solver.method, Method::ctt);
  EXPECT_EQ(run.solver.matter_scaling, MatterScaling::about_guess);
  EXPECT_TRUE(run.warnings.empty());
  const RunFile again = parse(run.text);
  EXPECT_EQ(again.text, run.text);
  EXPECT_EQ(again.mesh.regions.size(), run.mesh.regions.size());
}

TEST(StarTable, MistakesAreRefusedWithTheirCause) {
  EXPECT_TRUE(refused(wide_box + tov + "velocity = [0.8, 0.6, 0]\n", {"star.0.velocity", "light"}));
  EXPECT_TRUE(refused(wide_box + tov + "velocity = [0, 0, 0.1]\n", {"symmetry"}));
  EXPECT_TRUE(refused(wide_box + tov + "mass = 1\n", {"not both"}));
  EXPECT_TRUE(refused(wide_box + tov + "phase = 1\n", {"phase", "unknown key"}));
  EXPECT_TRUE(refused(wide_box + tov + "position = [0, 0, -30]\n", {"outside the box"}));
  EXPECT_TRUE(refused(wide_box + tov + "position = [250, 0, 0]\n", {"crosses the open boundary"}));
  EXPECT_TRUE(refused(wide_box + tov + one_hole, {"horizon"}));
  EXPECT_TRUE(refused(periodic_box + tov, {"open boundary"}));
  EXPECT_TRUE(refused(wide_box + tov + "[solver]\nmethod = 'hybrid'\n", {"need method"}));
  EXPECT_TRUE(refused(wide_box + tov + "[solver]\nconformal_factor = 2\n", {"leave this out"}));
  EXPECT_TRUE(refused(wide_box + tov + "[matter.fluid]\ndensity = 0\n", {"matter.fluid"}));
  EXPECT_TRUE(refused(wide_box + tov + "[matter.fields.vx]\n", {"column 'vx'"}));
  EXPECT_TRUE(refused(wide_box + boson_star, {"needs a matter.potential"}));
  EXPECT_TRUE(refused(with_potential("phi_abs2 + phi_re^4") + boson_star, {"depends on the phase"}));
  EXPECT_TRUE(refused(with_potential("phi_abs2 * exp(-r)") + boson_star, {"position"}));
}

TEST(StarTable, DoubtfulStarsGetWarnings) {
  EXPECT_TRUE(mentions(warnings_of(wide_box + tov + "[mesh]\nlevels = 2\n"), {"surface is not resolved"}));
  EXPECT_TRUE(mentions(warnings_of(wide_box + tov + "position = [0, 0, 5]\n"), {"overlaps"}));
  EXPECT_TRUE(
      mentions(warnings_of(with_potential("(0.5 + chi) * phi_abs2") + "[matter.fields.chi]\n" + boson_star),
               {"drives the field chi"}));
}

TEST(StarTable, AnImageMayBeListedWithTheOppositePhase) {
  const std::string above = with_potential() + boson_star + "position = [0, 0, 20]\n";
  const std::string below = boson_star + "position = [0, 0, -20]\n";
  EXPECT_EQ(parse(above).matter.scalars[0].parity[2], 1);
  const RunFile odd = parse(above + below + "phase = 'pi'\n");
  EXPECT_EQ(odd.stars.all.size(), 2U);
  EXPECT_EQ(odd.matter.scalars[0].parity[2], -1);
  EXPECT_TRUE(refused(above + below + "phase = 1\n", {"symmetry"}));
}

// Far apart, each star is Brill and Lindquist's hole of the same mass.
TEST(Superposition, AStarsFrameIsTheOthersConformalFactorAtItsCentre) {
  const RunFile run = parse(wide_box + tov + "position = [0, 0, 15]\n");
  const double psi = run.stars.all[0].frame.psi, bare_mass = 1.400160 / psi;
  EXPECT_NEAR(psi, 1 + bare_mass / 60, 1e-8);
  EXPECT_NEAR(run.solver.conformal_factor.profile->at({0, 0, 15}), psi * 1.193913, 1e-6);
}

}  // namespace
}  // namespace cttk::test
