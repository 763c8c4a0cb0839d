#include "drivers/output/store/interpolator.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "core/parallel/errors.hpp"
#include "tests/drivers/output/store/synthetic_solution.hpp"

namespace cttk::test {
namespace {

// Interpolates the only field.
std::vector<double> interpolated(const Synthetic& made, const std::vector<Real3>& points,
                                 const Reach& reach = {}) {
  const ScratchFolder folder;
  made.write(folder / "solution.h5");
  const SolutionFile file(folder / "solution.h5");
  std::vector<double> values(points.size());
  Interpolator(file, {made.header.fields.at(0).name})
      .evaluate(points.data(), points.size(), values.data(), reach);
  return values;
}

double largest_error(const Synthetic& made, const std::vector<Real3>& points, const Reach& reach = {}) {
  const std::vector<double> values = interpolated(made, points, reach);
  double largest = 0;
  for (std::size_t n = 0; n < points.size(); ++n) {
    const double error = std::abs(values[n] - made.forms.begin()->second(points[n]));
    if (!(error <= largest)) largest = error;
  }
  return largest;
}

Synthetic refined_box(int order) {
  Synthetic made({-1, -1, -1}, {1, 0.5, 1.3}, {16, 12, 8}, "aaaaaa", order);
  made.refine(8, {0, 1, 0}, {2, 2, 1});
  made.refine(8, {1, 3, 1}, {2, 3, 2});
  return made;
}

class InterpolatorOrder : public testing::TestWithParam<int> {};

TEST_P(InterpolatorOrder, IsExactForPolynomialsOneDegreeAboveTheOrderFacesIncluded) {
  Synthetic made = refined_box(GetParam());
  const int degree = GetParam() + 1;
  made.add("K", [=](const Real3& x) {
    return std::pow(0.3 * x[0] - 0.5 * x[1] + 0.4 * x[2], degree) + x[0] * x[1];
  });
  const Domain& box = made.header.domain;
  std::vector<Real3> points = random_points(2000, box.lower, box.upper);
  points.insert(points.end(), {box.lower, box.upper, {1, -1, 0.2}, {0.5, -0.5, 0.15}});
  EXPECT_LT(largest_error(made, points), 1e-13);

  // Three layers of ghosts, as an export asks for.
  const auto around = random_points(2000, made.centre(0, {-3, -3, -3}), made.centre(0, {18, 14, 10}));
  EXPECT_LT(largest_error(made, around, {0, true}), 1e-10);
}

TEST_P(InterpolatorOrder, ConvergesTwoOrdersAboveTheSolutionThroughPeriodicFaces) {
  const auto error_with = [](int cells) {
    Synthetic made({0, 0, 0}, {1, 1, 2}, {cells, cells, cells}, "pppppp", GetParam());
    made.add("K", [](const Real3& x) { return std::sin(2 * pi * (x[0] - x[1]) + pi * x[2]); });
    return largest_error(made, random_points(2000, {-5, -5, -5}, {5, 5, 5}));
  };
  EXPECT_NEAR(std::log2(error_with(16) / error_with(32)), GetParam() + 2, 0.2);
}

TEST_P(InterpolatorOrder, GivesEachOfManyFieldsTheSameValueInACrowdAsAlone) {
  Synthetic made = refined_box(GetParam());
  const std::vector<std::string> stored{"u", "K", "Axx", "Ayy", "Azz", "rho", "Sx"};
  for (std::size_t f = 0; f < stored.size(); ++f)
    made.add(stored[f], [f](const Real3& x) { return x[0] * x[1] - static_cast<double>(f) * x[2]; });
  const ScratchFolder folder;
  made.write(folder / "solution.h5");
  const SolutionFile file(folder / "solution.h5");
  std::vector<std::string> fields = stored;
  fields.insert(fields.begin() + 2, "absent");
  const Interpolator interpolator(file, fields);

  const auto points = random_points(20000, made.header.domain.lower, made.header.domain.upper);
  std::vector<double> crowded(points.size() * fields.size(), NAN);
  interpolator.evaluate(points.data(), points.size(), crowded.data());
  for (std::size_t n = 0; n < points.size(); n += 7) {
    std::vector<double> alone(fields.size());
    interpolator.evaluate(&points[n], 1, alone.data());
    for (std::size_t f = 0; f < fields.size(); ++f) {
      ASSERT_NEAR(crowded[n * fields.size() + f], alone[f], 1e-14);
      ASSERT_NEAR(alone[f], f == 2 ? 0 : made.forms.at(fields[f])(points[n]), 1e-13);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Orders, InterpolatorOrder, testing::Values(2, 4, 6));

TEST(Interpolator, GivesTheStoredValueExactlyAtACentreOfTheFinestLevelThere) {
  Synthetic made = refined_box(4);
  made.add("K", [](const Real3& x) { return std::sin(1e3 * dot(x, x)); });
  std::vector<Real3> centres{made.centre(0, {15, 0, 7}), made.centre(1, {23, 8, 0})};
  for (int n = 0; n < 8; ++n) centres.push_back(made.centre(2, {8 + 2 * n, 24 + n, 23 - n}));
  EXPECT_EQ(largest_error(made, centres), 0);
  EXPECT_EQ(largest_error(made, {made.centre(0, {3, 7, 3})}, {0, false}), 0);
}

TEST(Interpolator, CarriesParitiesThroughOneMirrorAndBetweenTwo) {
  Synthetic made({0, -1, 0}, {1, 0, 1}, {16, 16, 16}, "raarrr", 6);
  made.add("Axz", [](const Real3& x) { return std::sin(x[0]) * std::cos(x[1]) * std::sin(pi * x[2]); },
           {-1, 1, -1});
  EXPECT_LT(largest_error(made, random_points(2000, {-1, -1, -7}, {1, 1, 7})), 1e-8);
}

TEST(Interpolator, RefusesPointsBeyondAnOpenFaceOrItsImage) {
  Synthetic made({0, 0, 0}, {1, 1, 1}, {8, 8, 8}, "rapppp");
  made.add("K", [](const Real3&) { return 1; });
  const auto refusal = [&](const Real3& x) { return message_of<BadInput>([&] { interpolated(made, {x}); }); };
  EXPECT_EQ(refusal({1.5, 9, 0}), "the point (1.5, 9, 0) is outside the domain, where x runs from 0 to 1");
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "outside", refusal({-1.001, 0, 0}));
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "not finite", refusal({0, NAN, 0}));
}

}  // namespace
}  // namespace cttk::test
