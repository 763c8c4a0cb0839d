#include "tests/drivers/input/support.hpp"

namespace cttk::test {
namespace {

const std::string lump = "'exp(-r^2 / 4)'";
const std::string odd_lump = "'z * exp(-r^2 / 4)'";
const std::string flatten = "[matter]\nflatten_at_punctures = true\n";

TEST(Audit, AFieldsParityIsFoundAndZeroHasBoth) {
  const auto parity = [](const std::string& text) {
    return parse(half_box + text).matter.scalars.at(0).parity;
  };
  EXPECT_EQ(parity(field(lump, lump)), even_parity);
  EXPECT_EQ(parity(field("0")), even_parity);
  EXPECT_EQ(parity(field(odd_lump)), vector_parity(2));
  EXPECT_EQ(parity(field("0", odd_lump)), vector_parity(2));
  EXPECT_EQ(parity(field("{ rms = 1, max_mode = 2, seed = 1 }")), even_parity);
}

TEST(Audit, DataWithoutTheMirrorsSymmetryAreRefused) {
  const std::map<std::string, std::string> culprits{
      {field("'5 + exp(-x^2 - y^2 - (z - 0.01)^2)'"), "phi.value"},
      {field("'1 + exp(-(x^2 + y^2 + (z - 0.02)^2) / 1e-3)'"), "phi.value"},
      {field("'sqrt(z)'"), "phi.value"},
      {field(lump, odd_lump), "phi.momentum"},
      {"[matter]\npotential = 'phi^2 + phi^3'\n" + field(odd_lump), "matter.potential"},
      {"[matter.fluid]\ndensity = " + lump + "\nvelocity = [0, 0, 0.1]\n", "velocity.2"},
      {"[matter.raw]\nS = [" + odd_lump + ", 0, 0]\n", "raw.S.0"},
      {"[solver]\nconformal_factor = '2 + tanh(z)'\n", "conformal_factor"}};
  for (const auto& [text, key] : culprits)
    EXPECT_TRUE(refused(half_box + text, {key, "symmetry", "z = 0"})) << text;
  EXPECT_EQ(warnings_of(half_box + "[matter]\npotential = 'phi^2'\n[matter.raw]\nS = [" + lump + ", 0, " +
                        odd_lump + "]\n" + field(odd_lump)),
            "");
}

TEST(Audit, BetweenTwoMirrorsALumpNeedsNoImageInTheFarOne) {
  const std::vector<std::string> octant{"domain.lower=[0, 0, 0]", "domain.boundary=reflective"};
  EXPECT_EQ(parse(open_box + field(lump), octant).matter.scalars.at(0).parity, even_parity);
  EXPECT_EQ(parse(open_box + field(odd_lump), octant).matter.scalars.at(0).parity, vector_parity(2));
  EXPECT_TRUE(parse(open_box + field("'cos(pi * x / 16)'"), octant).warnings.empty());
  EXPECT_TRUE(refuses([&] { parse(open_box + field("'cos(x / 4)'"), octant); }, {"symmetry", "x = 16"}));
}

TEST(Audit, OnlyAJumpOrKinkAtTheSeamIsCalledNotPeriodic) {
  EXPECT_TRUE(
      mentions(warnings_of(periodic_box + field("'sin(6 * y)'")), {"phi.value", "not periodic in y:"}));
  EXPECT_TRUE(mentions(warnings_of(periodic_box + field("0", "'sin(pi * x)'")), {"not periodic in x:"}));
  EXPECT_TRUE(
      mentions(warnings_of(periodic_box + "[matter]\npotential = '1 + z'\n"), {"potential", "in z:"}));
  for (const char* fine : {"'1 + sin(14*pi*(x + y - z))'", "'1e3 + 1e-9 * cos(2*pi*x)'",
                           "'exp(-100 * ((x - 0.5)^2 + (y - 0.5)^2 + (z - 0.5)^2))'"}) {
    EXPECT_EQ(warnings_of(periodic_box + field(fine)), "");
  }
}

TEST(Audit, MatterAtAnOpenFaceIsWarnedAboutButATailOrAConstantFieldIsNot) {
  const std::map<std::string, std::string> terms{
      {field("'exp(-r^2 / 100)'"), "gradient"},
      {field("0", "0.1"), "kinetic"},
      {"[matter]\npotential = 'phi^2'\n" + field("1"), "potential"},
      {"[matter.fluid]\ndensity = 'exp(-r / 2)'\n", "density"}};
  for (const auto& [text, term] : terms)
    EXPECT_TRUE(mentions(warnings_of(open_box + text), {"open boundary", term}));
  EXPECT_EQ(warnings_of(open_box + field("'3 + exp(-r^2 / 16)'", lump)), "");
}

TEST(Audit, MatterMustBeFlatOrVanishQuadraticallyAtAPuncture) {
  const auto around_hole = [](const std::string& text) { return warnings_of(open_box + one_hole + text); };
  for (const std::string& text :
       {field("'exp(-r)'"), field(lump), field("0", odd_lump), "[matter.raw]\nS = [" + lump + ", 0, 0]\n"}) {
    EXPECT_TRUE(mentions(around_hole(text), {"puncture", "matter.flatten_at_punctures"})) << text;
    EXPECT_EQ(around_hole(flatten + text), "");
  }
  EXPECT_EQ(around_hole(field("'(x^2 + y^2) * exp(-r^2 / 9) * sin(cos(r) - 2 * atan2(y, x))'")), "");
  EXPECT_EQ(around_hole(field("'exp(-(r - 6)^2)'")), "");
}

TEST(Flattening, IsConstantInsideAndChangesNothingBeyondTheHorizon) {
  const RunFile run =
      parse(open_box + one_hole + flatten + field("'sin(r) / r + x'") + "[matter.raw]\nS = [1, 0, 0]\n");
  EXPECT_LT(largest_error(first_field(run), even_grid(3, -0.07, 0.07), [](auto...) { return 1; }), 1e-6);
  EXPECT_DOUBLE_EQ(first_field(run).at({0.5, 0, 0}), 2 * std::sin(0.5) + 0.5);
  const Profile& S = *run.matter.raw->S[0].profile;
  EXPECT_EQ(S.at({0, 0.125, 0}), 0);
  EXPECT_LT(S.at({0, 0.135, 0}), 1e-12);
  EXPECT_NEAR(S.at({0, 0.3125, 0}), 0.5, 1e-15);
  EXPECT_GT(S.at({0, 0.49, 0}), 1 - 1e-12);
}

TEST(Flattening, AHalfSpaceGetsTheSameOddFieldAsTheWhole) {
  const std::string matter =
      flatten + field(odd_lump) + "[[puncture]]\nposition = [0, 0, 0.2]\nbare_mass = 1\n";
  const RunFile half = parse(half_box + matter);
  const RunFile whole = parse(open_box + matter + "[[puncture]]\nposition = [0, 0, -0.2]\nbare_mass = 1\n");
  const auto in_whole = [&](double x, double y, double z) { return first_field(whole).at({x, y, z}); };
  EXPECT_LT(largest_error(first_field(half), even_grid(8, 0, 0.07), in_whole), 1e-15);
  EXPECT_DOUBLE_EQ(first_field(half).at({0, 0, 0.1}), 0.2 * std::exp(-0.01));
}

}  // namespace
}  // namespace cttk::test
