// The meanings are those of the thorn's param.ccl and TwoPunctures.c, and of Cactus' par.peg and Call.cc.
#include "tests/drivers/input/support.hpp"

namespace cttk::test {
namespace {

const std::string two_masses = "TwoPunctures::par_m_plus = 0.6\nTwoPunctures::par_m_minus = 0.3\n";

RunFile from_cactus(const std::string& text) {
  return parse(translate_parameters(text, "holes.par", ".").run_file);
}

testing::AssertionResult par_refused(const std::string& text, const std::vector<std::string>& phrases) {
  return refuses([&] { from_cactus(text); }, phrases);
}

double worked_out(const std::string& expression, const std::string& before = "") {
  return from_cactus(two_masses + before + "TwoPunctures::par_P_plus[0] = " + expression)
      .punctures.at(0)
      .hole.momentum[0];
}

TEST(TwoPunctures, TheHolesLieAboutTheOffset) {
  const RunFile run = from_cactus(
      "!DESC \"two holes\"\nActiveThorns = \"ADMBase\n# TwoPunctures::par_b = 9\n TwoPunctures\"\n" +
      two_masses +
      "Carpet::radii = [1,\n 2]\nIO::out_dir = $parfile\nIO::file = ./a/b\ntwopunctures::PAR_B = 4 # half\n"
      "TwoPunctures::center_offset[0] = -1\nTwoPunctures::par_P_plus [1] = +0.1\n"
      "TwoPuncturesX::par_S_minus = [0, 0, -0.02]\n");
  ASSERT_EQ(run.punctures.size(), 2U);
  const Puncture &plus = run.punctures[0].hole, &minus = run.punctures[1].hole;
  EXPECT_EQ(plus.position, (Real3{3, 0, 0}));
  EXPECT_EQ(minus.position, (Real3{-5, 0, 0}));
  EXPECT_EQ(plus.bare_mass, 0.6);
  EXPECT_EQ(minus.bare_mass, 0.3);
  EXPECT_EQ(plus.momentum, (Real3{0, 0.1, 0}));
  EXPECT_EQ(minus.spin, (Real3{0, 0, -0.02}));
  EXPECT_EQ(run.domain.faces[2][0], Face::reflective);
  EXPECT_EQ(run.lapse, "1");
}

TEST(TwoPunctures, SwappingIsAReflectionThatLeavesTheOffsetAlone) {
  const RunFile run = from_cactus(
      two_masses +
      "TwoPunctures::swap_xz = \"yes\"\nTwoPunctures::center_offset = [1, 2, 3]\n"
      "TwoPunctures::par_P_plus = [0.1, 0.2, 0.3]\nTwoPunctures::par_S_plus = [0.01, 0.02, 0.03]\n");
  const Puncture& plus = run.punctures.at(0).hole;
  EXPECT_EQ(plus.position, (Real3{1, 2, 4}));
  EXPECT_EQ(plus.momentum, (Real3{0.3, 0.2, 0.1}));
  EXPECT_EQ(plus.spin, (Real3{-0.03, -0.02, -0.01}));
}

TEST(TwoPunctures, TargetsCountOnlyWithoutBareMasses) {
  const std::string targets = two_masses + "TwoPunctures::target_M_plus = 0.7\n";
  EXPECT_FALSE(from_cactus(targets).punctures.at(0).target_mass);
  EXPECT_TRUE(mentions(import_warnings(targets), {"target_M_plus: has no effect"}));
  const RunFile run = from_cactus(targets + "TwoPunctures::give_bare_mass = no\n");
  EXPECT_EQ(run.punctures.at(0).target_mass, 0.7);
  EXPECT_EQ(run.punctures.at(1).target_mass, 0.5);
  EXPECT_EQ(from_cactus("TwoPunctures::par_m_minus = 0\n").punctures.size(), 1U);
}

TEST(TwoPunctures, TheArithmeticIsCactuss) {
  EXPECT_DOUBLE_EQ(worked_out("$a * ${b}**2 - 1d-1", "$a = 0.5\n$b = $a +\n  1\n"), 1.025);
  EXPECT_DOUBLE_EQ(worked_out("sin($pi / 6) * max(1, 2., -3) + 7 % 4 + int(2.6) + real(1 < 2)"), 8);
  EXPECT_EQ(worked_out("TwoPunctures::par_b / 2", "TwoPunctures::par_b = 3\n"), 1.5);
  EXPECT_EQ(worked_out("\"$a\"", "$a = 1\n$a = $a / 4.\n"), 0.25);
  EXPECT_EQ(worked_out("1 - TwoPunctures::par_b", "TwoPunctures::par_b = \"0.75\"\n"), 0.25);
  EXPECT_EQ(worked_out("3 / 2"), 1);
  EXPECT_EQ(worked_out("-2**2"), 4);
  EXPECT_TRUE(mentions(import_warnings(two_masses + "$d = 7\n$b = $d/2\nTwoPunctures::par_b = $b\n"),
                       {"7 / 2 is 3"}));
  EXPECT_TRUE(mentions(import_warnings(two_masses + "TwoPunctures::par_b = -2**2\n"), {"(-a)**2"}));
  EXPECT_EQ(import_warnings(two_masses + "$unused = 7/2\nTwoPunctures::npoints_A = 40\n"), "");
}

TEST(TwoPunctures, WhatTheSliceLeavesOutGetsAWarning) {
  EXPECT_TRUE(mentions(
      import_warnings(two_masses + "HydroBase::initial_hydro = \"torus\"\nADMBase::initial_shift = kerr\n"
                                   "ADMBase::initial_lapse = exact\nTwoPunctures::TP_epsilon = 1e-2\n"),
      {"initial_hydro", "initial_shift", "'exact' is not a lapse", "TP_epsilon"}));
}

TEST(TwoPunctures, WhatCannotBeReadIsRefused) {
  EXPECT_TRUE(par_refused(
      "TwoPunctures::par_b = 1,5\nTwoPunctures::par_m_plus = $m\nTwoPunctures::par_P_plus[3] = 1\n"
      "TwoPunctures::par_S_plus = 1\nTwoPunctures::par_m_minsu = 1\nTwoPunctures::use_sources = yes\n"
      "TwoPunctures::swap_xz = perhaps\nTwoPunctures::center_offset[1] = @Y@\nADMBase::initial_data = "
      "\"tov\"\n"
      "TwoPunctures::par_m_minus = 1\nTwoPunctures::par_m_minus = 2\nGrid::n = "
      "3\nTwoPunctures::par_S_minus[0] = Grid::n / 2\n",
      {"holes.par:1:", "decimal comma", "'$m' is not set", "holes.par:3:", "needs an index", "'par_m_minus'?",
       "use_sources", "yes or no", "template", "is 'tov'", "another value in line 10", "is an integer"}));
  EXPECT_TRUE(par_refused("IO::a = \"b\n" + two_masses, {"holes.par:1", "not closed"}));
  EXPECT_TRUE(par_refused("IO::a = \"b\n" + two_masses + "IO::c = d\"\n", {"holes.par:1", "runs on"}));
  EXPECT_TRUE(par_refused(two_masses + "TwoPunctures::par_b 3\n", {"holes.par:3"}));
  EXPECT_TRUE(par_refused(two_masses + "TwoPuncture::par_b = 3\n", {"holes.par:3", "TwoPunctures"}));
  EXPECT_TRUE(par_refused("#!/usr/bin/env python\n" + two_masses, {".rpar"}));
  EXPECT_TRUE(par_refused("TOVSolver::TOV_K = 100\n", {"no TwoPunctures:: keys"}));
  EXPECT_TRUE(par_refused("TwoPunctures::par_m_plus = 1e-9\n", {"levels"}));
}

}  // namespace
}  // namespace cttk::test
