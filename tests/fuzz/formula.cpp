#include "drivers/formula/formula.hpp"

#include <cmath>

#include "tests/fuzz/target.hpp"

void cttk::fuzz(const std::string& bytes) {
  const FormulaScope scope{{{"m", 0.5}}, {{"f", [](double r) { return 2 * r; }}}, {{"r", "sqrt(x^2 + y^2)"}}};
  const Formula formula(bytes, {"x", "y", "z"}, scope);
  const std::array<std::vector<double>, 3> axes{{{0, 1.5, -2}, {0.25, 3}, {-1, 7}}};
  std::array<double, 12> on_grid{};
  formula.evaluate_on_grid(axes, on_grid.data());
  for (std::size_t n = 0; n < on_grid.size(); ++n) {
    double alone = 0;
    formula.evaluate({&axes[0][n % 3], &axes[1][n / 3 % 2], &axes[2][n / 6]}, 1, &alone);
    expect(alone == on_grid[n] || (std::isnan(alone) && std::isnan(on_grid[n])),
           "a grid agrees with its points");
  }
}
