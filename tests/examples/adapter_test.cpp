// The logic of the adapters for evolution codes, without those codes.
#include <gtest/gtest.h>

#include <functional>
#include <map>

#include "examples/evolution/cttk_adapter/ccz4.hpp"
#include "examples/evolution/cttk_adapter/energy.hpp"
#include "examples/evolution/cttk_adapter/symmetry.hpp"

namespace cttk_adapter {
namespace {

using Named = std::map<std::string, double>;

// A slice in closed form: flat and empty, but for the values that `at` gives.
class Exact {
 public:
  explicit Exact(std::function<Named(const Point&)> at, const std::vector<std::string>& further = {})
      : at_(std::move(at)) {
    names_.insert(names_.end(), further.begin(), further.end());
  }

  const std::vector<std::string>& columns() const { return names_; }

  std::vector<double> evaluate(const std::vector<Point>& points) const {
    std::vector<double> values;
    for (const Point& point : points) {
      Named row = at_(point);
      row.insert({{"gxx", 1}, {"gyy", 1}, {"gzz", 1}});
      for (const std::string& name : names_) values.push_back(row[name]);
    }
    return values;
  }

 private:
  std::function<Named(const Point&)> at_;
  std::vector<std::string> names_{"psi", "K",   "gxx", "gxy", "gxz", "gyy", "gyz", "gzz", "kxx",  "kxy",
                                  "kxz", "kyy", "kyz", "kzz", "rho", "Sx",  "Sy",  "Sz",  "lapse"};
};

Exact uniform(const Named& values, const std::vector<std::string>& further = {}) {
  return Exact([values](const Point&) { return values; }, further);
}

// Its fields are polynomials in the box from (-4, -4, 0) to (4, 4, 4), with a mirror at z = 0.
cttk::Solution stored() { return cttk::Solution(CTTK_SOURCE_DIR "/tests/data/format-1.h5"); }

void expect_refusal(const std::string& words, const std::function<void()>& work) {
  try {
    work();
    ADD_FAILURE() << "not refused: " << words;
  } catch (const cttk::Error& error) {
    EXPECT_EQ(error.status(), CTTK_BAD_INPUT);
    EXPECT_PRED_FORMAT2(testing::IsSubstring, words, error.what());
  }
}

const Block one_cell{{0, 0, 0}, {1, 1, 1}, {1, 1, 1}, 0};
const std::vector<std::string> fluid_columns{"rest_density", "pressure", "vx", "vy", "vz"};

TEST(Adapter, GhostsAreFilledThroughMirrorsAndBeyondOpenFacesEdgesAndCorners) {
  const cttk::Solution solution = stored();
  const Rows rows = sample(solution, {{-4, -1, 0}, {1, 0.5, 0.8}, {8, 9, 5}, 3});
  ASSERT_EQ(rows.range().size(), 14U * 15 * 11);
  rows.range().for_each([&](const Cell& cell) {
    const double x = cell[0] - 3.5, y = 0.5 * cell[1] - 0.75, z = 0.8 * cell[2] + 0.4;
    ASSERT_NEAR(rows[cell][solution.column("K")], x + 16 * y + 256 * z * z, 1e-6);
    ASSERT_NEAR(rows[cell][solution.column("Pi_phi")], x * x * x, 1e-6);
  });
}

TEST(Adapter, GhostsInsideTheSolutionAreItsOwnValues) {
  const cttk::Solution solution = stored();
  const Rows rows = sample(solution, {{-3.5, 0, 1}, {0.5, 0.5, 0.5}, {4, 4, 4}, 3});
  const double* ghost = rows[{-1, -3, -3}];
  EXPECT_EQ(std::vector<double>(ghost, ghost + rows.width()), solution.evaluate({{-3.75, -1.25, -0.25}}));
}

TEST(Adapter, AMeshLargerThanTheSolutionIsRefused) {
  expect_refusal("outside the domain", [] { sample(stored(), {{0, 0, 0}, {1, 1, 1}, {5, 4, 4}, 2}); });
  expect_refusal("outside the domain", [] { sample(stored(), {{8, 0, 0}, {1, 1, 1}, {4, 4, 4}, 2}); });
  expect_refusal("four cells", [] { sample(stored(), {{-4, 0, 0}, {8, 1, 1}, {1, 4, 4}, 2}); });
}

// The flat metric in the coordinates (x, y - f(x), z), times 16: h^xy = -f', so Gamma^y = f''.
TEST(Adapter, Ccz4VariablesOfAShearedMetricConvergeAtFourthOrder) {
  const Exact sheared(
      [](const Point& x) {
        const double slope = std::sin(x[0]);
        return Named{{"gxx", 16 * (1 + slope * slope)},
                     {"gxy", 16 * slope},
                     {"gyy", 16},
                     {"gzz", 16},
                     {"kzz", 48},
                     {"K", 3},
                     {"lapse", 0.25},
                     {"shift_y", 0.5}};
      },
      {"shift_x", "shift_y", "shift_z"});
  const auto error = [&](double h) {
    const Rows state = ccz4_state(sheared, {{0.5 + h / 2, 0, 0}, {h, 1, 2}, {1, 1, 1}, 1}, {});
    const double* ghost = state[{-1, 1, -1}];
    const double s = std::sin(0.5), c = std::cos(0.5);
    const std::array<double, 25> exact{0.0625, 1 + s * s, s, 0, 1, 0,    1, 3,   -1 - s * s, -s, 0, -1, 0,
                                       2,      0,         0, c, 0, 0.25, 0, 0.5, 0,          0,  0, 0};
    for (std::size_t v = 0; v < exact.size(); ++v)
      EXPECT_NEAR(ghost[v], exact[v], v == 16 ? 1e-4 : 1e-13) << v;
    return ghost[ccz4::Gamma + 1] - c;
  };
  EXPECT_NEAR(error(0.2) / error(0.1), 16, 0.1);
}

TEST(Adapter, ScalarFieldsGoToTheirVariablesAndNoneIsDropped) {
  const Exact one = uniform({{"vx", 2}, {"Pi_vx", 3}, {"rho", 1}}, {"vx", "Pi_vx"});
  const Rows state = ccz4_state(one, one_cell, {"Pi", "phi"});
  EXPECT_EQ(state[{}][25], 3);
  EXPECT_EQ(state[{}][26], 2);
  const Exact two = uniform({{"b", 5}}, {"a", "Pi_a", "b", "Pi_b"});
  EXPECT_EQ(ccz4_state(two, one_cell, {"a", "b", "Pi_a", "Pi_b"})[{}][26], 5);

  expect_refusal("solution's vx", [&] { ccz4_state(one, one_cell, {}); });
  expect_refusal("solution's b", [&] { ccz4_state(two, one_cell, {"a", "Pi_a"}); });
  expect_refusal("variable K", [&] { ccz4_state(one, one_cell, {"phi", "Pi", "K"}); });
  expect_refusal("has matter", [] { ccz4_state(uniform({{"rho", 1e-20}}), one_cell, {}); });
  expect_refusal("has a fluid", [] { ccz4_state(uniform({}, fluid_columns), one_cell, {}); });
}

TEST(Adapter, TheFluidsVelocityCarriesItsLorentzFactor) {
  const auto fluid = [](const Named& values) {
    const Exact slice = uniform(values, fluid_columns);
    return Columns(slice.columns()).fluid(slice.evaluate({Point{}}).data());
  };
  const Fluid moving = fluid({{"gyy", 4}, {"vy", 0.3}, {"rest_density", 2}, {"pressure", -1e-9}});
  EXPECT_NEAR(moving.u[1], 0.3 * 1.25, 1e-15);
  EXPECT_EQ(moving.rest_density, 2);
  EXPECT_EQ(moving.pressure, 0);
  EXPECT_EQ(fluid({{"vy", 3}, {"rest_density", -1e-9}}).u, Point{});
  expect_refusal("light", [&] { fluid({{"gyy", 4}, {"vy", 0.5}, {"rest_density", 2}}); });
}

TEST(Adapter, AnotherEnergyIsRefusedButAnAtmosphereIsNot) {
  EnergyBudget budget;
  budget.add(1, 1.001, 1);
  budget.add(0, 1e-3, 1e6);
  EXPECT_NO_THROW(budget.require_agreement());
  budget.add(1, 0.9, 1);
  expect_refusal("by 5.05", [&] { budget.require_agreement(); });
}

TEST(Adapter, FacesMustHaveASymmetryOfTheSolution) {
  const Exact wave([](const Point& x) {
    return Named{{"gxx", 2 + std::cos(x[0])}, {"kxz", 1e-5 * x[2]}, {"kxy", 1e-5}};
  });
  const auto require = [](const auto& source, const Point& upper, int axis, Face face) {
    Domain domain{{0, 0, 0}, upper, {}};
    domain.faces[axis] = {face, face == Face::periodic ? face : Face::open};
    require_symmetries(source, domain);
  };
  EXPECT_NO_THROW(require(wave, {1, 1, 1}, 2, Face::mirror));
  EXPECT_NO_THROW(require(wave, {2 * M_PI, 1, 1}, 0, Face::periodic));
  EXPECT_NO_THROW(require(stored(), {4, 4, 4}, 2, Face::mirror));
  expect_refusal("lower y face is a mirror", [&] { require(wave, {1, 1, 1}, 1, Face::mirror); });
  expect_refusal("x face is periodic", [&] { require(wave, {6, 1, 1}, 0, Face::periodic); });
  expect_refusal("y face is periodic", [&] { require(stored(), {4, 4, 4}, 1, Face::periodic); });
}

TEST(Adapter, TheLibraryGivesNewtonsConstant) { EXPECT_EQ(stored().newton_constant(), 1); }

}  // namespace
}  // namespace cttk_adapter
