#include <fmt/format.h>

#include "tests/drivers/input/support.hpp"

namespace cttk::test {
namespace {

const std::string noise = "{ rms = 1, max_mode = 2, seed = 1 }";
const std::string named_noise = "[profiles]\nraw = " + noise + "\n";

TEST(NamedProfile, FormulasUseOthersInAnyOrderAndStayConstantIfTheyAre) {
  const RunFile run = parse(open_box + "[parameters]\nw = 2\n[profiles]\na = 'b * c'\nb = 'x + c'\n" +
                            "c = 'exp(-r^2 / w)'\nsix = '3 * w'\n" + field("'2 * a^2'", "'six - 6'"));
  const auto exact = [](double x, double y, double z) {
    const double c = std::exp(-(x * x + y * y + z * z) / 2);
    return 2 * std::pow((x + c) * c, 2);
  };
  EXPECT_LT(largest_error(first_field(run), even_grid(5, -1, 0.6), exact), 1e-14);
  EXPECT_EQ(run.matter.scalars[0].momentum.profile->constant(), 0);
  EXPECT_TRUE(run.warnings.empty());
}

TEST(NamedProfile, ADeepWebOfNamesIsCompiledOnceEach) {
  std::string text = "[profiles]\np0 = 'x'\np1 = 'x'\n";
  for (int n = 2; n <= 60; ++n) text += fmt::format("p{} = '(p{} + p{}) / 2'\n", n, n - 1, n - 2);
  EXPECT_EQ(first_field(parse(open_box + text + field("'p60'"))).at({3, 0, 0}), 3);
  EXPECT_TRUE(refused(open_box + text + "[solver]\nlapse = 'p60'\n", {"solver.lapse", "limit"}));
}

TEST(NamedProfile, DataAreRescaledAndCombinedAlsoInThePotential) {
  const RunFile plain = parse(periodic_box + field(noise));
  const RunFile run = parse(periodic_box + named_noise + "wave = 'raw * sin(2*pi*x)'\n" +
                            "[matter]\npotential = 'wave * phi^2'\n" + field("'0.3 * raw + wave'"));
  const auto exact = [&](double x, double y, double z) {
    return first_field(plain).at({x, y, z}) * (0.3 + std::sin(2 * pi * x));
  };
  EXPECT_LT(largest_error(first_field(run), even_grid(4, 0.1, 0.23), exact), 1e-14);
  EXPECT_LT(largest_error(first_field(parse(run.text)), even_grid(4, 0.1, 0.23), exact), 1e-14);
  const double phi = 3;
  double potential = 0;
  run.matter.potential->evaluate({&phi}, even_grid(1, 0.25, 0), &potential);
  EXPECT_NEAR(potential, 9 * first_field(plain).at({0.25, 0.25, 0.25}), 1e-14);
  EXPECT_TRUE(run.warnings.empty());
}

TEST(NamedProfile, ARadialTableKeepsItsCentreItsPathAndItsAsymmetry) {
  const ScratchFolder folder;
  folder.write("t.csv", "0,0\n10,100\n20,400\n30,900\n40,1600\n50,2500\n");
  const std::string text = "[profiles.star]\ntable = 't.csv'\ncenter = [0, 0, -1]\n" + field("'2 * star'");
  EXPECT_NEAR(first_field(parse(folder.read(open_box + text).text)).at({3, 0, 3}), 50, 1e-10);
  EXPECT_TRUE(refuses([&] { folder.read(half_box + text); }, {"symmetry"}));
  EXPECT_TRUE(refuses([&] { folder.read(open_box + text + "[solver]\nlapse = 'star'\n"); },
                      {"solver.lapse", "cannot use 'star'"}));
}

TEST(NamedProfile, TheRestOfAFormulaWithDataIsAudited) {
  EXPECT_TRUE(mentions(warnings_of(periodic_box + named_noise + field("'raw + y'")), {"not periodic in y:"}));
  EXPECT_TRUE(refused(periodic_box + named_noise + field("'sqrt(raw)'"), {"phi.value", "NaN"}));
  const auto in_half = [](const std::string& text) { return parse(half_box + named_noise + text); };
  EXPECT_EQ(in_half(field("'2 * raw + z^2'")).matter.scalars[0].parity, even_parity);
  EXPECT_EQ(in_half(field("'z * raw'")).matter.scalars[0].parity, vector_parity(2));
  EXPECT_NO_THROW(in_half("[matter.raw]\nS = ['raw', 0, 'z * raw']\n"));
  EXPECT_TRUE(refuses([&] { in_half(field("'raw + z'")); }, {"phi.value", "symmetry"}));
  EXPECT_TRUE(refuses([&] { in_half("[matter.raw]\nS = [0, 0, 'raw + 1']\n"); }, {"raw.S.2", "symmetry"}));
}

TEST(NamedProfile, AFormulaWithDataIsFlattenedAtAPuncture) {
  const std::string text = open_box + one_hole + named_noise + field("'raw + x'");
  const double centre = first_field(parse(text)).at({0, 0, 0});
  EXPECT_EQ(first_field(parse(text, {"matter.flatten_at_punctures=true"})).at({0.1, 0, 0}), centre);
}

TEST(NamedProfile, TheLapseIsStoredWithItsNamesWrittenOut) {
  const std::string text = open_box + named_noise + "a = '1 + b'\nb = 'exp(-r^2)'\n[solver]\n";
  EXPECT_EQ(parse(text + "lapse = 'a / psi'\n").lapse, "(1 + (exp(-r^2))) / psi");
  EXPECT_TRUE(refused(text + "lapse = '2 + raw'\n", {"solver.lapse", "cannot use 'raw'"}));
}

TEST(NamedProfile, MistakesAreNamedWhereTheyAre) {
  const std::map<std::string, std::vector<std::string>> causes{
      {"[profiles]\na = 'b'\nb = 'c + 1'\nc = 'a'\n", {"profiles.c", "circular"}},
      {"[profiles]\na = 'a'\n" + field("'a'"), {"profiles.a", "circular"}},
      {"[profiles]\na = 'phi'\n" + field("1"), {"profiles.a", "unknown name 'phi'"}},
      {"[parameters]\na = 1\n[profiles]\na = 'x'\n", {"profiles.a", "name of a parameter"}},
      {"[profiles]\nphi = 'x'\n" + field("1"), {"fields.phi", "name of a profile"}},
      {"[profiles]\npsi = 2\n[solver]\nlapse = 'psi'\n", {"solver.lapse", "rename the profile"}},
      {"[profiles]\na = 'x'\n[matter]\nnewton_constant = 'a'\n", {"'a' is a profile"}}};
  for (const auto& [text, phrases] : causes) EXPECT_TRUE(refused(open_box + text, phrases)) << text;
}

TEST(NamedProfile, ANameThatNoFormulaUsesGetsAWarning) {
  const ScratchFolder folder;
  folder.write("t.csv", "0,0\n1,1\n2,4\n3,9\n4,16\n5,25\n");
  const RunFile run = folder.read(open_box + "[parameters]\nidle = 1\nG = 1\n[tables.t]\nfile = 't.csv'\n" +
                                  named_noise + "[matter]\nnewton_constant = 'G'\n");
  ASSERT_EQ(run.warnings.size(), 3U);
  EXPECT_TRUE(mentions(run.warnings[0] + run.warnings[1] + run.warnings[2],
                       {"parameters.idle: has no effect", "tables.t", "profiles.raw"}));
}

}  // namespace
}  // namespace cttk::test
