#include <fmt/format.h>

#include "drivers/input/profiles/radial_function.hpp"
#include "tests/drivers/input/support.hpp"

namespace cttk::test {
namespace {

using Curve = std::function<double(double)>;

double bell(double r) { return std::exp(-r * r / 4); }

Curve tabulated(const Curve& exact, int rows, const Curve& radius_of_share) {
  RadialSamples samples;
  for (int n = 0; n < rows; ++n) {
    samples.lines.push_back(n + 1);
    samples.radii.push_back(radius_of_share(n / (rows - 1.0)));
    samples.values.push_back(exact(samples.radii.back()));
  }
  return radial_function(samples);
}

double table_error(const Curve& exact, int rows, const Curve& radius_of_share) {
  const Curve table = tabulated(exact, rows, radius_of_share);
  double error = 0;
  for (int n = 0; n < 4000; ++n) error = std::max(error, std::abs(table(n * 0.002) - exact(n * 0.002)));
  return error;
}

std::string bell_csv(double reach) {
  std::string text = "r,other,phi\n";
  for (int n = 0; n <= 10 * reach; ++n) text += fmt::format("{},7,{}\n", n / 10.0, bell(n / 10.0));
  return text;
}

TEST(RadialTable, ConvergesAtEighthOrderOnUnevenRadii) {
  const Curve stretched = [](double s) { return 3 * std::sinh(2 * s); };
  EXPECT_GT(std::log2(table_error(bell, 41, stretched) / table_error(bell, 81, stretched)), 7.5);
}

TEST(RadialTable, IsAccurateAtTheCentreWhateverTheParityAndTheFirstRadius) {
  const std::vector<Curve> shapes{bell, [](double r) { return r * bell(r); },
                                  [](double r) { return std::exp(-r); }};
  const std::vector<Curve> spacings{[](double s) { return 10 * s; }, [](double s) { return 0.025 + 10 * s; },
                                    [](double s) { return 1e-8 + 10 * s; }};
  for (const Curve& shape : shapes) {
    for (const Curve& spacing : spacings) EXPECT_LT(table_error(shape, 201, spacing), 1e-10);
  }
  EXPECT_LT(table_error(bell, 601, [](double s) { return 1e-3 * std::pow(1e4, s); }), 1e-10);
}

TEST(RadialTable, AnEvenProfileHasNoSlopeAtTheCentreEvenFromFewRows) {
  const Curve table = tabulated(bell, 21, [](double s) { return 10 * s; });
  EXPECT_NEAR((table(1e-6) - table(0)) / 1e-6, 0, 1e-6);
}

TEST(RadialTable, AStarsDensityIsNeverNegativeAndZeroOutside) {
  const Curve table =
      tabulated([](double r) { return std::max(1 - r * r, 0.0); }, 41, [](double s) { return 2.1 * s; });
  for (int n = 0; n < 1000; ++n) EXPECT_GE(table(n * 0.002), 0);
  EXPECT_EQ(table(1.07), 0);
}

TEST(RadialTable, EqualsItsFormulaAboutACentreAndInsideFormulas) {
  const ScratchFolder folder;
  folder.write("star.csv", bell_csv(32));
  const RunFile run =
      folder.read(open_box + "[tables.star]\nfile = 'star.csv'\ncolumn = 3\n" +
                  field("{ table = 'star.csv', column = 'phi', center = [1, 0, 0] }", "'x * star(r)'"));
  const PointGrid grid = even_grid(9, -3, 0.77);
  const auto shifted = [](double x, double y, double z) { return bell(std::hypot(x - 1, y, z)); };
  EXPECT_LT(largest_error(first_field(run), grid, shifted), 1e-10);
  EXPECT_LT(largest_error(first_field(parse(run.text)), grid, shifted), 1e-10);
  EXPECT_LT(largest_error(*run.matter.scalars[0].momentum.profile, grid,
                          [](double x, double y, double z) { return x * bell(std::hypot(x, y, z)); }),
            1e-10);
}

std::string bell_values(double first, const std::string& end) {
  std::string text;
  for (int n = 0; n <= 120; ++n) text += fmt::format("{:e}", 7 * bell(first + n / 10.0)) + end;
  return text;
}

RunFile with_table(const std::string& text, const std::string& keys) {
  const ScratchFolder folder;
  folder.write("t.dat", text);
  return folder.read(open_box + "[tables.t]\nfile = 't.dat'\nbeyond = 0\n" + keys + "\n" + field("'t(r)'"));
}

TEST(RadialTable, BareValuesLieAtEvenStepsHoweverTheyAreSaved) {
  std::string european = bell_values(0, "\n");
  std::replace(european.begin(), european.end(), '.', ',');
  const std::map<std::string, std::string> files{{bell_values(0, "\n"), ""},
                                                 {"phi\n" + bell_values(0.05, "\n\n"), "first_radius = 0.05"},
                                                 {european, ""},
                                                 {bell_values(0, " "), ""},
                                                 {bell_values(0, ",3\n"), "column = 1"}};
  for (const auto& [text, keys] : files) {
    const RunFile run = with_table(text, "spacing = 0.1\n" + keys);
    const auto exact = [](double x, double y, double z) { return 7 * bell(std::hypot(x, y, z)); };
    EXPECT_LT(largest_error(first_field(run), even_grid(9, -3, 0.77), exact), 2e-6) << text;
    EXPECT_TRUE(run.warnings.empty());
  }
}

TEST(RadialTable, BareValuesAreNeverShiftedInSilence) {
  const std::string values = bell_values(0, "\n"), steps = "spacing = 0.1";
  EXPECT_TRUE(mentions(with_table("121\n" + values, steps).warnings.at(0), {"line 1", "number of rows"}));
  EXPECT_TRUE(mentions(with_table("7\n7\n\n" + values, steps).warnings.at(0), {"line 3 has no value"}));
  for (const std::string spoilt : {"phi\nn/a\n", "phi\n\n", "phi\nabout 7.0\n"}) {
    EXPECT_TRUE(mentions(with_table(spoilt + values, steps).warnings.at(0), {"line 2 has no value"}));
  }
  EXPECT_TRUE(refuses([&] { with_table("7.O\n" + values, steps); }, {"t.dat:1", "'7.O'"}));
  EXPECT_TRUE(refuses([&] { with_table(values, ""); }, {"`spacing`"}));
  EXPECT_TRUE(refuses([&] { with_table("0,9\n1,7\n2,5\n3,3\n4,1\n5,0\n", steps); }, {"column", "required"}));
  EXPECT_TRUE(refuses([&] { with_table(bell_csv(9), "column = 3\nfirst_radius = 1"); }, {"first_radius"}));
  EXPECT_TRUE(refuses([&] { with_table(values, steps + "\nradius_column = 1"); }, {"not both"}));
}

TEST(RadialTable, EmptyColumnsAreCountedButNeverChosen) {
  const std::string text = ";0;;0,5\n;1;;0,5\n;2;;0,5\n;3;;0,5\n;4;;0,5\n;5;;0,5\n";
  for (const char* keys : {"", "column = 4"})
    EXPECT_EQ(first_field(with_table(text, keys)).at({2, 0, 0}), 0.5);
  EXPECT_TRUE(refuses([&] { with_table(text, "column = 3"); }, {"t.dat:1", "missing"}));
}

TEST(RadialTable, FaultsAreNamedWithTheFileAndThePlace) {
  const ScratchFolder folder;
  const std::map<std::string, std::vector<std::string>> causes{
      {bell_csv(10), {"star.csv:102", "too short", "radius 10", "27.7", "beyond"}},
      {bell_csv(0.25), {"star.csv:4", "too short"}},
      {bell_csv(1) + "0.5,7,0\n", {"star.csv:13", "not sorted"}},
      {bell_csv(1) + "2,7,nan\n", {"star.csv:13", "NaN"}},
      {"r,a,phi0\n0,1,2\n", {"star.csv", "did you mean 'phi0'"}}};
  for (const auto& [csv, phrases] : causes) {
    folder.write("star.csv", csv);
    EXPECT_TRUE(
        refuses([&] { folder.read(open_box + field("{ table = 'star.csv', column = 'phi' }")); }, phrases));
  }
  folder.write("star.csv", bell_csv(10));
  EXPECT_EQ(first_field(folder.read(open_box + field("{ table = 'star.csv', column = 3, beyond = 0 }")))
                .at({11, 0, 0}),
            0);
  EXPECT_TRUE(refused(open_box + field("{ table = 'absent.csv' }"), {"absent.csv"}));
}

}  // namespace
}  // namespace cttk::test
