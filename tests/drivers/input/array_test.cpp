#include <fmt/format.h>

#include "drivers/hdf5/attribute.hpp"
#include "drivers/hdf5/dataset.hpp"
#include "drivers/hdf5/file.hpp"
#include "tests/drivers/input/support.hpp"

namespace cttk::test {
namespace {

double wave(double x, double y, double z) {
  return std::sin(2 * pi * (x + 0.1)) + std::cos(2 * pi * (y - z)) * std::sin(2 * pi * z + 1);
}

// Element [a][b][c] is the wave at ((a, b, c) + offset) / cells.
std::vector<double> wave_array(hsize_t count, double offset, double cells) {
  std::vector<double> values;
  const std::vector<double> positions = even_grid(static_cast<int>(count), offset / cells, 1 / cells).axes[0];
  for (const double x : positions) {
    for (const double y : positions) {
      for (const double z : positions) values.push_back(wave(x, y, z));
    }
  }
  return values;
}

class Arrays : public testing::Test {
 protected:
  RunFile read(const hdf5::Shape& shape, const std::vector<double>& values, const std::string& options = "",
               const std::vector<std::string>& overrides = {}) const {
    hdf5::write_dataset(hdf5::create_file(folder / "lattice.h5"), "phi", shape, values.data());
    return read_run_file(
        folder.write("run.toml",
                     periodic_box + field("{ file = 'lattice.h5', dataset = 'phi'" + options + " }")),
        overrides);
  }

  ScratchFolder folder;
  PointGrid across_the_box = even_grid(12, 0, 1. / 11);
};

TEST_F(Arrays, ConvergeTwoOrdersAboveTheSolutionWithAndWithoutWrapping) {
  for (const char* boundary : {"domain.boundary=periodic", "domain.boundary=asymptotic"}) {
    for (const int order : {2, 4, 6}) {
      const auto error = [&](hsize_t n) {
        const RunFile run = read({n, n, n}, wave_array(n, 0.5, static_cast<double>(n)), "",
                                 {boundary, fmt::format("solver.order={}", order)});
        return largest_error(first_field(run), across_the_box, wave);
      };
      const double coarse = error(24);
      EXPECT_GT(std::log2(coarse / error(48)), order + 1.6) << boundary;
    }
  }
}

TEST_F(Arrays, ComeBackToTheBitOnTheirOwnCells) {
  const std::vector<double> values = wave_array(16, 0.5, 16);
  EXPECT_EQ(
      values_on(first_field(read({16, 16, 16}, values, ", axes = 'zyx'")), even_grid(16, 1. / 32, 1. / 16)),
      values);
}

TEST_F(Arrays, OnVerticesMayRepeatThePeriodicEndOrNot) {
  for (const hsize_t n : {32, 33}) {
    const RunFile run = read({n, n, n}, wave_array(n, 0, 32), ", centering = 'vertex'");
    EXPECT_LT(largest_error(first_field(run), across_the_box, wave), 2e-5);
  }
}

TEST_F(Arrays, OfCellsAreWarnedOfIfTheyRepeatThePeriodicEnd) {
  const auto warned = [&](hsize_t n, double offset, double cells, double (*f)(double),
                          const char* options = "") {
    std::vector<double> values;
    for (hsize_t i = 0; i < n; ++i)
      values.insert(values.end(), n * n, f((static_cast<double>(i) + offset) / cells));
    const std::vector<std::string> warnings = read({n, n, n}, values, options).warnings;
    return std::any_of(warnings.begin(), warnings.end(), [](const std::string& warning) {
      return warning.find("repeats its first along x,") != std::string::npos;
    });
  };
  const auto odd = [](double x) { return std::sin(2 * pi * x); };
  const auto even = [](double x) { return std::cos(2 * pi * x); };
  const auto lump = [](double x) { return std::exp(-20 * (x - 0.5) * (x - 0.5)); };
  for (const int n : {16, 17, 32}) {
    for (const auto f : {+odd, +even}) {
      EXPECT_TRUE(warned(n, 0, n - 1, f)) << n;
      EXPECT_FALSE(warned(n, 0, n - 1, f, ", centering = 'vertex'")) << n;
      EXPECT_FALSE(warned(n, 0.5, n, f)) << n;
    }
    EXPECT_FALSE(warned(n, 0.5, n, lump)) << n;
  }
}

TEST_F(Arrays, FaultsAreNamedWithTheFileAndThePlace) {
  std::vector<double> values(4096);
  EXPECT_TRUE(refuses([&] { read({64, 64}, values); }, {"lattice.h5", "'phi'", "shape (64, 64)"}));
  EXPECT_TRUE(refuses([&] { read({16, 16, 8}, values); }, {"shape (16, 16, 8)"}));
  EXPECT_NO_THROW(read({16, 16, 8}, values, ", shape = [16, 16, 8]"));
  EXPECT_TRUE(refuses([&] { read({16, 16, 16}, values, ", upper = [0.5, 1, 1]"); }, {"does not cover"}));
  EXPECT_TRUE(refuses(
      [&] {
        read({16, 16, 16}, values, "", {"matter.fields.phi.value.dataset=Phi"});
      },
      {"'phi'?"}));
  values[256 + 2 * 16 + 3] = std::nan("");
  EXPECT_TRUE(refuses([&] { read({16, 16, 16}, values); }, {"lattice.h5", "NaN at index [1, 2, 3]"}));
}

hdf5::Handle int_record(const std::vector<const char*>& names) {
  hdf5::Handle type(H5Tcreate(H5T_COMPOUND, names.size() * sizeof(int)), "make a type");
  for (std::size_t n = 0; n < names.size(); ++n) H5Tinsert(type, names[n], n * sizeof(int), H5T_NATIVE_INT);
  return type;
}

// Eight boxes of 8^3 from cell `first` on. Component 1 is the wave plus the level; ghosts and the rest are
// NaN.
void write_chombo_level(hid_t file, int level, int first) {
  const int cells = 16 << level;
  const hdf5::Handle group = hdf5::create_group(file, fmt::format("level_{}", level));
  const hdf5::Handle box = int_record({"lo_i", "lo_j", "lo_k", "hi_i", "hi_j", "hi_k"});
  const std::array whole{0, 0, 0, cells - 1, cells - 1, cells - 1}, ghosts{1, 1, 1, 0, 0, 0};
  hdf5::write_typed_attribute(group, "prob_domain", box, whole.data());
  hdf5::write_attribute(group, "dx", 1.0 / cells);
  hdf5::write_typed_attribute(hdf5::create_group(group, "data_attributes"), "outputGhost",
                              int_record({"intvecti", "intvectj", "intvectk"}), ghosts.data());
  std::vector<int> corners;
  std::vector<long long> offsets{0};
  std::vector<double> data(16000, std::nan(""));
  for (int b = 0; b < 8; ++b) {
    const Int3 low{first + b / 4 * 8, first + b % 2 * 8, first + b / 2 % 2 * 8};
    corners.insert(corners.end(), {low[0], low[1], low[2], low[0] + 7, low[1] + 7, low[2] + 7});
    for (int n = 0; n < 512; ++n) {
      const Int3 cell{n % 8, n / 8 % 8, n / 64};
      const auto x = [&](int axis) { return (low[axis] + cell[axis] + 0.5) / cells; };
      data[offsets.back() + 1111 + dot(cell, Int3{1, 10, 100})] = level + wave(x(0), x(1), x(2));
    }
    offsets.push_back(offsets.back() + 2000);
  }
  hdf5::Dataset::create(group, "boxes", box, {8}).write({{0}, {8}}, box, corners.data());
  hdf5::write_dataset(group, "data:offsets=0", {offsets.size()}, offsets.data());
  hdf5::write_dataset(group, "data:datatype=0", {data.size()}, data.data());
}

TEST(Checkpoint, EachPointComesFromTheFinestLevelThatSurroundsIt) {
  const ScratchFolder folder;
  {
    const hdf5::Handle file = hdf5::create_file(folder / "chk.hdf5");
    hdf5::write_attribute(file, "num_levels", 2);
    hdf5::write_attribute(file, "num_components", 2);
    hdf5::write_fixed_text_attribute(file, "component_0", "chi");
    hdf5::write_fixed_text_attribute(file, "component_1", "phi");
    write_chombo_level(file, 0, 0);
    write_chombo_level(file, 1, 8);
  }
  const auto component = [](const std::string& name) {
    return field("{ checkpoint = 'chk.hdf5', component = '" + name + "' }");
  };
  const RunFile run = folder.read(periodic_box + component("phi"));
  const auto with_level = [](double x, double y, double z) {
    return wave(x, y, z) + (std::min({x, y, z}) > 0.35 && std::max({x, y, z}) < 0.65 ? 1 : 0);
  };
  EXPECT_LT(largest_error(first_field(run), even_grid(11, 0, 0.1), with_level), 1e-3);
  EXPECT_LT(largest_error(first_field(run), even_grid(4, 14.5 / 32, 1. / 32), with_level), 1e-15);

  EXPECT_TRUE(refuses([&] { folder.read(periodic_box + component("Pi")); }, {"chk.hdf5", "chi, phi"}));
  EXPECT_TRUE(refuses([&] { folder.read(open_box + component("phi")); }, {"is 1 long in x", "32"}));
  EXPECT_TRUE(
      refuses([&] { first_field(folder.read(periodic_box + component("chi"))).at({}); }, {"NaN", "level 0"}));
}

}  // namespace
}  // namespace cttk::test
