// Input that would be lost or misread without a word, and its harmless neighbours.
#include <fmt/format.h>

#include "drivers/hdf5/attribute.hpp"
#include "drivers/hdf5/dataset.hpp"
#include "drivers/hdf5/file.hpp"
#include "drivers/input/point_list.hpp"
#include "tests/drivers/input/support.hpp"

namespace cttk::test {
namespace {

std::string all_warnings(const RunFile& run) {
  std::string all;
  for (const std::string& warning : run.warnings) all += warning + "\n";
  return all;
}

TEST(DroppedInput, WhatHidesBetweenTheCellsGetsAWarning) {
  for (const char* hidden : {"'1 + 0.1 * sin(2*pi*16*x)'", "'1 + 1e-8 * sin(2*pi*15*y)'",
                             "'1 + exp(-((x-0.5)^2 + (y-0.5)^2 + (z-0.5)^2) / 1e-5)'"}) {
    EXPECT_TRUE(mentions(warnings_of(periodic_box + field(hidden)), {"phi.value: is under-resolved"}))
        << hidden;
  }
  EXPECT_TRUE(mentions(warnings_of(periodic_box + "[matter]\npotential = '2 + cos(2*pi*16*z)'\n"),
                       {"potential: is under-resolved"}));
  EXPECT_EQ(warnings_of(periodic_box + field("'sin(2*pi*2*x) * cos(2*pi*y)'")), "");
  const std::string lump = open_box + field("'1 + exp(-r^2 / 0.1)'");
  EXPECT_TRUE(mentions(warnings_of(lump), {"under-resolved"}));
  EXPECT_EQ(warnings_of(lump + "[mesh]\nlevels = 5\n"), "");
}

TEST(DroppedInput, AnArrayWithWavesTooShortForTheMeshGetsAWarning) {
  const ScratchFolder folder;
  std::vector<double> values(std::size_t{64} * 64 * 64);
  for (std::size_t n = 0; n < values.size(); ++n)
    values[n] = std::sin(2 * pi * 15 * static_cast<double>(n % 64) / 64);
  hdf5::write_dataset(hdf5::create_file(folder / "fine.h5"), "phi", {64, 64, 64}, values.data());
  const std::filesystem::path run =
      folder.write("run.toml", periodic_box + field("{ file = 'fine.h5', dataset = 'phi' }"));
  EXPECT_TRUE(mentions(all_warnings(read_run_file(run)), {"under-resolved"}));
  EXPECT_EQ(all_warnings(read_run_file(run, {"domain.cells=64"})), "");
}

TEST(DroppedInput, VariationAlongAnAxisOfOneCellGetsAWarning) {
  const std::vector<std::string> slab{"domain.cells=[16, 16, 1]"};
  EXPECT_TRUE(mentions(all_warnings(parse(periodic_box + field("'cos(2*pi*x) + 0.01 * cos(2*pi*z)'"), slab)),
                       {"varies along z", "z = 0.5"}));
  EXPECT_EQ(all_warnings(parse(periodic_box + field("'cos(2*pi*x)'"), slab)), "");
}

TEST(DroppedInput, KeysThatDoNothingGetAWarning) {
  const std::string hole = open_box + one_hole;
  EXPECT_TRUE(mentions(
      warnings_of(hole + "[matter]\nnewton_constant = 0.04\nnet_momentum = 'remove'\n"
                         "[[mesh.refine]]\nradius = 3\nlevel = 0\n[solver]\nlapse = 'sqrt(x) / psi'\n"),
      {"newton_constant: has no effect", "net_momentum: has no effect", "level: has no effect",
       "lapse: is NaN"}));
  EXPECT_EQ(all_warnings(parse(parse(hole + "[solver]\nlapse = '1 / log(psi)'\n").text)), "");
}

TEST(DroppedInput, AnOverrideLosesNothing) {
  EXPECT_TRUE(mentions(all_warnings(parse(periodic_box + field("1"), {"matter.fields.Phi.value=2"})),
                       {"new field beside 'phi'"}));
  EXPECT_TRUE(
      refuses([] { parse(periodic_box, {"solver.order=2\ntolerance=1e-3"}); }, {"a --set of its own"}));
}

TEST(DroppedInput, DoubtfulTablesGetAWarning) {
  const ScratchFolder folder;
  const auto warnings = [&](const std::string& header, const std::function<std::string(int)>& row,
                            const char* keys) {
    std::string text = header;
    for (int n = 0; n < 30; ++n) text += "\n" + row(n);
    folder.write("star.csv", text);
    return all_warnings(folder.read(periodic_box + fmt::format("[tables.f]\nfile = 'star.csv'\n{}\n", keys) +
                                    field("'f(1)'")));
  };
  const auto indexed = [](int n) { return fmt::format("{},{},{}", n, n / 4.0, std::exp(-n * n / 100.0)); };
  EXPECT_TRUE(mentions(warnings(",x,phi", indexed, "column = 'phi'"), {"count the rows"}));
  EXPECT_EQ(warnings(",r,phi", indexed, "column = 'phi'"), "");
  EXPECT_EQ(warnings(",x,phi", indexed, "column = 'phi'\nradius_column = 1"), "");
  EXPECT_TRUE(mentions(warnings("r,phi,phi", indexed, "column = 'phi'"), {"several columns", "number 2"}));

  // Two rows a rounding apart, as where one integration ends and the next starts.
  const auto crowded = [](int n) {
    const double r = n == 11 ? 2.5000001 : n / 4.0;
    return fmt::format("{},{:.5f}", r, std::exp(-r * r / 9) - (n == 11 ? 1e-5 : 0));
  };
  EXPECT_TRUE(mentions(warnings("r,phi", crowded, ""), {"star.csv:", "overshoots"}));
  EXPECT_EQ(warnings(
                "r,phi", [](int n) { return fmt::format("{},{}", n / 4.0, std::cos(n)); }, ""),
            "");
}

TEST(DroppedInput, AnArraysOwnAttributesAreNotPassedOver) {
  const ScratchFolder folder;
  {
    const hdf5::Handle file = hdf5::create_file(folder / "grid.h5");
    hdf5::write_dataset(file, "phi", {8, 8, 8}, std::vector<double>(512, 1.0).data());
    hdf5::write_triple_attribute(file, "lower", Real3{-1, -1, -1});
    hdf5::write_triple_attribute(file, "upper", Real3{1, 1, 1});
    hdf5::write_text_attribute(file, "centering", "vertex");
    hdf5::write_dataset(file, "packed", {8, 8, 8}, std::vector<double>(512, 1.0).data());
    const hdf5::Dataset packed = hdf5::Dataset::open(file, "packed");
    hdf5::write_attribute(packed.id(), "scale_factor", 0.25);
    hdf5::write_attribute(packed.id(), "add_offset", 3.0);
  }
  const auto warnings = [&](const std::string& keys) {
    return all_warnings(folder.read(periodic_box + field("{ file = 'grid.h5', " + keys + " }")));
  };
  EXPECT_TRUE(
      mentions(warnings("dataset = 'packed'"), {"[-1, -1, -1] to [1, 1, 1]", "vertices", "0.25 * NAME + 3"}));
  EXPECT_EQ(warnings("dataset = 'phi', lower = [-1, -1, -1], upper = [1, 1, 1], centering = 'vertex'"), "");
}

TEST(DroppedInput, APointListsHeaderIsHeeded) {
  const auto point = [](const std::string& header) {
    return parse_point_list(header + "\n1,2,3\n", "points.csv").at(0);
  };
  EXPECT_EQ(point("z [M],y [M],x [M]"), (Real3{3, 2, 1}));
  EXPECT_EQ(point("pos_y,pos_x,pos_z"), (Real3{2, 1, 3}));
  for (const char* plain : {"x1,x2,x3", "a,b,c", "x,y,height", "# along z axis"})
    EXPECT_EQ(point(plain), (Real3{1, 2, 3})) << plain;
  for (const char* other : {"r,theta,phi", "rho,phi,z", "id,x,y"})
    EXPECT_TRUE(refuses([&] { point(other); }, {"the header names"})) << other;
}

}  // namespace
}  // namespace cttk::test
