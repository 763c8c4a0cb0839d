#include <thread>

#include "drivers/input/profiles/formula_profile.hpp"
#include "tests/drivers/input/support.hpp"

namespace cttk::test {
namespace {

double value_at(const std::string& text, double x, const FormulaScope& scope = {}) {
  double result = 0;
  Formula(text, {"x"}, scope).evaluate({&x}, 1, &result);
  return result;
}

// Long rows take the vector forms of the functions, and single points the plain ones.
TEST(Formula, RowsAgreeWithTheStandardLibraryAlsoWhereItIsNotFinite) {
  std::vector<double> xs{0, -0.0, 1e-310, -800, 800, 1e22, HUGE_VAL, -HUGE_VAL, NAN, 1, -1};
  for (int n = -200; n < 200; ++n) xs.push_back(0.0731 * n);
  const std::map<std::string, double (*)(double)> functions{
      {"sin(x)", [](double x) { return std::sin(x); }},
      {"cos(x)", [](double x) { return std::cos(x); }},
      {"atan(x)", [](double x) { return std::atan(x); }},
      {"cosh(x)", [](double x) { return std::cosh(x); }},
      {"tanh(x)", [](double x) { return std::tanh(x); }},
      {"exp(x)", [](double x) { return std::exp(x); }},
      {"log(x)", [](double x) { return std::log(x); }},
      {"erf(x)", [](double x) { return std::erf(x); }},
      {"x^1.7", [](double x) { return std::pow(x, 1.7); }},
      {"atan2(x, -2)", [](double x) { return std::atan2(x, -2); }}};
  for (const auto& [text, function] : functions) {
    std::vector<double> values(xs.size());
    Formula(text, {"x"}, {}).evaluate({xs.data()}, xs.size(), values.data());
    for (std::size_t n = 0; n < xs.size(); ++n) {
      if (std::isnan(function(xs[n])))
        EXPECT_TRUE(std::isnan(values[n])) << text << " at " << xs[n];
      else
        EXPECT_DOUBLE_EQ(values[n], function(xs[n])) << text << " at " << xs[n];
    }
  }
}

TEST(Formula, FollowsThePrecedenceOfMathematics) {
  const std::map<std::string, double> at_three{{"-x^2", -9},
                                               {"-2^2", -4},
                                               {"-x**2", -9},
                                               {"2^x^2", 512},
                                               {"2**x**2", 512},
                                               {"2^-x", 0.125},
                                               {"2^-x*8", 1},
                                               {"2^-x^2", 0x1p-9},
                                               {"18/x/2", 3},
                                               {"1 - x - 1", -3},
                                               {"2*-x^2", -18},
                                               {"1 - -x", 4},
                                               {"+x", 3},
                                               {"(-x)^3", -27},
                                               {"18/-x*2", -12},
                                               {"x^-2 * 9", 1},
                                               {"x^0", 1},
                                               {"x^7", 2187},
                                               {"1e1*.5+2.", 7},
                                               {"-x + 1 < -1", 1},
                                               {"x >= 3 && x != 4", 1},
                                               {"x == 2 || x <= 2", 0},
                                               {"x < 1 ? 1 : x < 4 ? 2 : 3", 2},
                                               {"x > 1 ? (x > 5 ? 1 : 2) + 10 : 3", 12},
                                               {"max(1, x, 2) - min(x, -1)", 4},
                                               {"abs (-x)\n+ 1", 4}};
  for (const auto& [text, expected] : at_three) EXPECT_DOUBLE_EQ(value_at(text, 3), expected) << text;
}

TEST(Formula, ChainedComparisonsMeanWhatTheyDoOnPaper) {
  const std::map<std::string, double> at_three{{"0 < x < 2", 0},
                                               {"-1 < -x + 2.5 < 0 ? 5 : 7", 5},
                                               {"4 > x >= 3 > 2", 1},
                                               {"2 <= max(x, 4 < x < 5) <= 2.5", 0},
                                               {"2 < 3 * (2 < x < 4) < 4", 1},
                                               {"(0 < x) < 2", 1},
                                               {"0 < x && 5 < 6", 1},
                                               {"x < 4 ? 5 < 6 : 7 < 6", 1}};
  for (const auto& [text, expected] : at_three) EXPECT_EQ(value_at(text, 3), expected) << text;
  std::string doubling = "x";
  for (int depth = 0; depth < 50; ++depth) doubling.insert(0, "(0 < ").append(" < 1)");
  EXPECT_TRUE(refuses([&] { value_at(doubling, 0); }, {"length"}));
}

TEST(Formula, FunctionsHaveTheirTextbookValues) {
  EXPECT_EQ(value_at("pi", 0), std::acos(-1.0));
  const std::map<std::string, double> at_one{
      {"log(exp(2*x))", 2},           {"log10(1000*x)", 3},
      {"atan2(x, -x)", 0.75 * pi},    {"asin(x) + acos(x)", pi / 2},
      {"tan(atan(2*x))", 2},          {"sign(-2*x)", -1},
      {"erf(x)", 0.8427007929497149}, {"cosh(x) - sinh(x)", std::exp(-1)},
      {"pow(4*x, 1.5)", 8},           {"sign(x - 1)", 0},
      {"tanh(x)^2 + sech(x)^2", 1},   {"sqrt(9*x) + floor(-x/2)", 2}};
  for (const auto& [text, expected] : at_one) EXPECT_NEAR(value_at(text, 1), expected, 1e-15) << text;
}

TEST(Formula, MinAndMaxDoNotHideANaN) {
  for (const char* text : {"max(sqrt(x), 0)", "max(0, sqrt(x))", "min(sqrt(x), 0)", "sign(sqrt(x))"}) {
    EXPECT_TRUE(std::isnan(value_at(text, -1))) << text;
  }
}

TEST(Formula, MistakesAreNamedWithTheirCause) {
  const std::map<std::string, std::string> causes{
      {"0,5 * x", "decimal comma"},
      {"2 * (0,5)", "decimal comma"},
      {"exp(0,5)", "decimal comma"},
      {"x = 2", "assignment"},
      {"sigam * x", "did you mean 'sigma'"},
      {"sqr(x)", "did you mean 'sqrt'"},
      {"Pi", "did you mean 'pi'"},
      {"2x", "2*x"},
      {"x x", "operator is missing"},
      {"sin(x", "bracket"},
      {"x +", "ends too early"},
      {"x ? 1", "conditional"},
      {"atan2(x)", "too few"},
      {"1e999", "double precision"},
      {" ", "empty"},
      {std::string(101, '(') + "x" + std::string(101, ')'), "nesting"},
      {std::string(max_formula_length, ' ') + "x", "length"}};
  for (const auto& entry : causes) {
    EXPECT_TRUE(refuses(
        [&] {
          value_at(entry.first, 0, {{{"sigma", 1}}, {}, {}});
        },
        {entry.second}))
        << entry.first;
  }
}

TEST(Formula, TheLongestSumEvaluates) {
  std::string sum = "x";
  while (sum.size() + 2 <= max_formula_length) sum += "+x";
  EXPECT_EQ(value_at(sum, 2), max_formula_length);
}

TEST(Formula, ATableIsNotCalledInTheBranchThatIsNotTaken) {
  FormulaScope scope;
  scope.tables["f"] = [](double r) { return r <= 2 ? 10 * r : throw BadInput("too far"); };
  EXPECT_EQ(value_at("x < 2 ? f(x) : -1", 1, scope), 10);
  EXPECT_EQ(value_at("x < 2 ? f(x) : -1", 3, scope), -1);
  EXPECT_EQ(value_at("x > 0 ? (x > 2 ? -1 : f(x)) : f(x + 5)", 3, scope), -1);
  EXPECT_TRUE(refuses([&] { value_at("x > 2 ? f(x) : 0", 3, scope); }, {"too far"}));
}

TEST(Formula, GridsOfAnyShapeAgreeWithCompiledCodeFromManyThreads) {
  const auto profile =
      formula_profile("sin(x) * y + cos(y * z) - x / z + (x < y ? exp(-r^2) : z) + atan2(y, x)");
  const auto exact = [](double x, double y, double z) {
    return std::sin(x) * y + std::cos(y * z) - x / z + (x < y ? std::exp(-x * x - y * y - z * z) : z) +
           std::atan2(y, x);
  };
  std::vector<std::thread> threads;
  for (const Int3& shape :
       {Int3{1, 1, 1}, Int3{600, 3, 2}, Int3{1, 700, 2}, Int3{37, 41, 5}, Int3{5, 1, 9}}) {
    threads.emplace_back([&, shape] {
      PointGrid grid;
      for (int axis = 0; axis < 3; ++axis) {
        for (int n = 0; n < shape[axis]; ++n) grid.axes[axis].push_back(1.5 + std::sin(n + axis));
      }
      EXPECT_LT(largest_error(*profile, grid, exact), 1e-14);
    });
  }
  for (std::thread& thread : threads) thread.join();
}

TEST(Formula, KnowsWhichVariablesItUses) {
  const Formula formula("2 * b", {"a", "b"}, {});
  EXPECT_FALSE(formula.uses("a"));
  EXPECT_TRUE(formula.uses("b"));
  EXPECT_FALSE(formula.constant());
  EXPECT_EQ(Formula("2^3", {"a"}, {}).constant(), 8);
}

}  // namespace
}  // namespace cttk::test
