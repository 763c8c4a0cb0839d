// Solves for a lump of scalar field in a periodic box, and prints K along a line through it.
#include <cmath>
#include <cttk/solution.hpp>
#include <cttk/solve.hpp>
#include <iostream>

int main() try {
  cttk::Problem problem;
  problem.run_file = R"(
    [domain]
    lower = [-4, -4, -4]
    upper = [4, 4, 4]
    cells = 32
    boundary = "periodic"

    [matter]
    potential = "0.5 * phi^2"
  )";
  const auto lump = [](double x, double y, double z) {
    return 0.1 + 0.01 * std::exp(-(x * x + y * y + z * z));
  };
  problem.fields.push_back({"phi", lump, nullptr});

  const cttk::Solver solver;
  const cttk::Solution solution(solver.solve(problem, "lump").solution);
  for (const double x : {0.0, 1.0, 2.0, 3.0}) {
    std::cout << "K(" << x << ") = " << solution.evaluate({{x, 0, 0}})[solution.column("K")] << '\n';
  }
} catch (const cttk::Error& error) {
  std::cerr << error.what() << '\n';
  return error.status();
}
