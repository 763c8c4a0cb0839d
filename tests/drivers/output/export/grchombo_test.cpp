#include "drivers/output/export/grchombo.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/parallel/errors.hpp"
#include "drivers/hdf5/attribute.hpp"
#include "drivers/hdf5/dataset.hpp"
#include "drivers/hdf5/file.hpp"
#include "drivers/output/export/grchombo_columns.hpp"
#include "tests/drivers/output/store/synthetic_solution.hpp"

namespace cttk::test {
namespace {

using testing::IsSubstring;
using Box = std::array<int, 6>;  // first cell, then last
using Cell = std::array<int, 3>;

template <class Visit>
void for_cells(const Box& box, int ghosts, const Visit& visit) {
  for (int k = box[2] - ghosts; k <= box[5] + ghosts; ++k) {
    for (int j = box[1] - ghosts; j <= box[4] + ghosts; ++j) {
      for (int i = box[0] - ghosts; i <= box[3] + ghosts; ++i) visit(Cell{i, j, k});
    }
  }
}

// An export, read back as Chombo reads it.
class Exported {
 public:
  explicit Exported(const Synthetic& made, const GrchomboOptions& options = {}) : made_(made) {
    made.write(folder_ / "solution.h5");
    export_grchombo(folder_ / "solution.h5", folder_ / "a/b/start.3d.hdf5", options);
    parameters = grchombo_parameters(folder_ / "solution.h5", folder_ / "a/b/start.3d.hdf5", options);
    file_ = hdf5::open_file(folder_ / "a/b/start.3d.hdf5");
    for (int c = 0; c < hdf5::read_attribute<int>(file_, "num_components"); ++c) {
      names.push_back(hdf5::read_text_attribute(file_, "component_" + std::to_string(c)));
    }
  }

  int level_count() const { return hdf5::read_attribute<int>(file_, "num_levels"); }

  std::vector<Box> boxes(int level) const {
    const hdf5::Dataset list = dataset(level, "boxes");
    std::vector<Box> all(list.size());
    list.read(list.whole(), hdf5::Handle(H5Dget_type(list.id()), "read"), all.data());
    return all;
  }

  // Over all levels, ghosts included.
  double largest_error(const std::string& name, const ClosedForm& form) const {
    const auto component = std::find(names.begin(), names.end(), name) - names.begin();
    const auto components = static_cast<long long>(names.size());
    double largest = 0;
    for (int level = 0; level < level_count(); ++level) {
      const auto offsets = dataset(level, "data:offsets=0").read<long long>();
      const auto data = dataset(level, "data:datatype=0").read<double>();
      const std::vector<Box> all = boxes(level);
      for (std::size_t b = 0; b < all.size(); ++b) {
        long long n = offsets[b] + component * (offsets[b + 1] - offsets[b]) / components;
        for_cells(all[b], 3, [&](const Cell& cell) {
          const double error =
              std::abs(data.at(n++) - form(made_.centre(level, {cell[0], cell[1], cell[2]})));
          if (!(error <= largest)) largest = error;
        });
      }
    }
    return largest;
  }

  std::vector<std::string> names;
  std::string parameters;

 private:
  hdf5::Dataset dataset(int level, const std::string& name) const {
    return hdf5::Dataset::open(file_, "level_" + std::to_string(level) + "/" + name);
  }

  const Synthetic& made_;
  ScratchFolder folder_;
  hdf5::Handle file_;
};

double wave(const Real3& x) { return std::sin(2 * pi * (x[0] + x[1] - x[2])); }

Synthetic torus(const std::vector<std::string>& scalars) {
  Synthetic made({0, 0, 0}, {1, 1, 1}, {8, 8, 8}, "pppppp", 2);
  made.header.scalars = scalars;
  made.add(stored_value_name(scalars.back()), wave);
  made.add(stored_momentum_name(scalars.back()), [](const Real3& x) { return 2 * wave(x); });
  return made;
}

TEST(GrchomboExport, HasGrchombosVariablesAndThreeGhostLayersAtPeriodicFacesAtOrderTwo) {
  const Synthetic made = torus({"inflaton"});
  const Exported exported(made);
  const std::vector<std::string> expected{"chi",    "h11",    "h12",    "h13",    "h22",   "h23",    "h33",
                                          "K",      "A11",    "A12",    "A13",    "A22",   "A23",    "A33",
                                          "Theta",  "Gamma1", "Gamma2", "Gamma3", "lapse", "shift1", "shift2",
                                          "shift3", "B1",     "B2",     "B3",     "phi",   "Pi"};
  EXPECT_EQ(exported.names, expected);
  EXPECT_LT(exported.largest_error("phi", wave), 1e-14);
  EXPECT_LT(exported.largest_error("Pi", [](const Real3& x) { return 2 * wave(x); }), 1e-14);
  for (const char* one : {"chi", "h22", "lapse"})
    EXPECT_EQ(exported.largest_error(one, [](const Real3&) { return 1; }), 0);
  EXPECT_PRED_FORMAT2(IsSubstring, "isPeriodic = 1 1 1\n", exported.parameters);
}

TEST(GrchomboExport, FillsGhostsAtOctantCornersBeyondOpenFacesAndBetweenLevels) {
  Synthetic made({0, 0, 0}, {8, 8, 4}, {16, 16, 8}, "rarara", 2);
  made.refine(8, {0, 0, 0}, {1, 1, 1});
  made.header.punctures = {{{0, 0, 0}, 1, {}, {}}};
  made.add("u", [](const Real3& x) { return 1e-3 * dot(x, x); });
  made.add("Axy", [](const Real3& x) { return x[0] * x[1]; }, {-1, -1, 1});
  const auto psi = [](const Real3& x) { return 1 + 1e-3 * dot(x, x) + 0.5 / std::sqrt(dot(x, x)); };

  const Exported exported(made);
  EXPECT_EQ(exported.level_count(), 2);
  EXPECT_LT(exported.largest_error("chi", [&](const Real3& x) { return std::pow(psi(x), -4); }), 1e-13);
  EXPECT_LT(exported.largest_error("A12", [&](const Real3& x) { return x[0] * x[1] * std::pow(psi(x), -6); }),
            1e-12);
  for (const char* line :
       {"N1 = 16\nN2 = 16\nN3 = 8\nL = 8\ncenter = 0 0 0\nmax_level = 1\n", "lo_boundary = 2 2 2\n",
        "vars_parity = 0 0 4 6 0 5 0 0 0 4 6 0 5 0 0 1 2 3 0 1 2 3 1 2 3\n"}) {
    EXPECT_PRED_FORMAT2(IsSubstring, line, exported.parameters);
  }
}

TEST(GrchomboExport, BoxesAreSortedDisjointAlignedAndNestedThroughPeriodicFaces) {
  Synthetic made({0, 0, 0}, {1, 1, 1}, {40, 40, 40}, "pppppp");
  made.refine(10, {0, 3, 3}, {1, 4, 3});
  made.refine(10, {0, 6, 6}, {0, 7, 6});
  const Exported exported(made, {{"K"}, 8, 16, {}, 3});

  std::vector<std::set<Cell>> cells(3);
  for (int level = 0; level < 3; ++level) {
    const std::vector<Box> boxes = exported.boxes(level);
    EXPECT_TRUE(std::is_sorted(boxes.begin(), boxes.end()));
    for (const Box& box : boxes) {
      for (int axis = 0; axis < 3; ++axis) {
        const int size = box[3 + axis] + 1 - box[axis];
        EXPECT_TRUE(box[axis] % 8 == 0 && (size == 8 || size == 16));
      }
      for_cells(box, 0, [&](const Cell& cell) { ASSERT_TRUE(cells[level].insert(cell).second); });
    }
  }
  EXPECT_EQ(cells[0].size(), 40 * 40 * 40);
  for_cells({0, 60, 60, 9, 79, 69}, 0, [&](const Cell& cell) { ASSERT_EQ(cells[2].count(cell), 1); });
  for (const Box& box : exported.boxes(2)) {
    for_cells(box, 8, [&](const Cell& c) {
      ASSERT_EQ(cells[1].count({(c[0] + 160) % 160 / 2, c[1] / 2, c[2] / 2}), 1);
    });
  }
}

TEST(GrchomboExport, AFieldCalledChiDoesNotReplaceTheConformalFactor) {
  const Synthetic made = torus({"phi", "chi"});
  const Exported exported(made);
  EXPECT_EQ(std::vector(exported.names.begin() + 25, exported.names.end()),
            (std::vector<std::string>{"phi", "Pi_phi", "field_chi", "Pi_chi"}));
  EXPECT_LT(exported.largest_error("field_chi", wave), 1e-14);
}

TEST(GrchomboExport, VariablesCanBeRenamedComputedOrLeftAtZero) {
  const Synthetic made = torus({"f_re", "f_im"});
  const Exported exported(made, {{"phi_Im=f_im", "P = -Pi_f_im * chi", "Ex=0", "D=Sx*Sz"}, {}, {}, {}, 3});
  EXPECT_EQ(exported.names, (std::vector<std::string>{"phi_Im", "P", "Ex", "D"}));
  EXPECT_LT(exported.largest_error("phi_Im", wave), 1e-14);
  EXPECT_LT(exported.largest_error("P", [](const Real3& x) { return -2 * wave(x); }), 1e-14);
  EXPECT_EQ(exported.largest_error("Ex", [](const Real3&) { return 0; }), 0);
  EXPECT_PRED_FORMAT2(IsSubstring, "vars_parity = 0 0 0 6\n", exported.parameters);
}

// Flat space in coordinates with X = x + f(y), Y = y + g(z), Z = z, times a factor. The map keeps volumes, so
// Gamma^i is minus the Laplacian of x = X - f(Y - g(Z)), y = Y - g(Z) and z. Here f = sin and g = cos.
double error_of_conformal_split(int margin, double spacing) {
  const int side = 2 * margin + 1;
  const Real3 middle{0.3, 0.7, 0.4};
  const Int3 size{side, side, side};
  const std::size_t count = volume(size);
  std::vector<double> metric(6 * count);
  const auto h_at = [](const Real3& x) {
    const double f = std::cos(x[1]);
    const double g = -std::sin(x[2]);
    return std::array<double, 6>{1, f, 0, 1 + f * f, g, 1 + g * g};
  };
  const auto factor = [](const Real3& x) { return 2 + x[0] * x[1] + x[2]; };
  std::size_t n = 0;
  for_cells({0, 0, 0, 0, 0, 0}, margin, [&](const Cell& cell) {
    const Real3 x = middle + spacing * Real3{1.0 * cell[0], 1.0 * cell[1], 1.0 * cell[2]};
    for (std::size_t c = 0; c < 6; ++c) metric[c * count + n] = factor(x) * h_at(x)[c];
    ++n;
  });

  const auto split = conformal_split(metric.data(), size, margin, spacing);
  EXPECT_EQ(split.at(0).size(), 1U);
  EXPECT_NEAR(split[0][0] * factor(middle), 1, 1e-14);
  for (int c = 0; c < 6; ++c) EXPECT_NEAR(split[1 + c][0], h_at(middle)[c], 1e-14);
  const double y = middle[1];
  const double z = middle[2];
  const Real3 Gamma{-std::sin(y) * (1 + std::sin(z) * std::sin(z)) + std::cos(y) * std::cos(z), -std::cos(z),
                    0};
  return std::hypot(split[7][0] - Gamma[0], split[8][0] - Gamma[1], split[9][0] - Gamma[2]);
}

TEST(GrchomboExport, ACurvedMetricGetsAUnitDeterminantAndGammaAtTheOrderOfTheStencils) {
  for (const int margin : {2, 3}) {
    EXPECT_NEAR(std::log2(error_of_conformal_split(margin, 0.1) / error_of_conformal_split(margin, 0.05)),
                2 * margin, 0.05);
  }
}

TEST(GrchomboExport, WhatGrchomboCannotUseIsRefusedWithTheCause) {
  Synthetic made = torus({"phi"});
  const auto refusal = [&](const GrchomboOptions& options) {
    return message_of<BadInput>([&] { const Exported exported(made, options); });
  };
  EXPECT_PRED_FORMAT2(IsSubstring, "Gama1=0", refusal({{"Gama1"}, {}, {}, {}, 3}));
  EXPECT_PRED_FORMAT2(IsSubstring, "K is listed twice", refusal({{"ccz4", "K"}, {}, {}, {}, 3}));
  EXPECT_PRED_FORMAT2(IsSubstring, "root is", refusal({{"root=sqrt(phi)"}, {}, {}, {}, 3}));
  EXPECT_PRED_FORMAT2(IsSubstring, "does not divide", refusal({{}, 16, {}, {}, 3}));
  EXPECT_PRED_FORMAT2(IsSubstring, "multiple of the block factor", refusal({{}, 8, 12, {}, 3}));
  made.header.domain.upper[2] = 2;
  EXPECT_PRED_FORMAT2(IsSubstring, "cubic cells", refusal({}));
}

}  // namespace
}  // namespace cttk::test
