#include "drivers/run/coarse_guess.hpp"

#include "core/field/reductions.hpp"
#include "drivers/run/meshing/mesh_plan.hpp"
#include "drivers/systems/iteration.hpp"
#include "tests/support/meshes.hpp"

namespace cttk::test {
namespace {

struct Outcome {
  double first_residual = 0;
  int iterations = 0;
  std::vector<double> greatest;  // of each unknown
};

Outcome solve_with(const std::string& text, bool guess) {
  const RunFile run = parse_run_file(text, "run", ".");
  const Communicator comm = world();
  const Discretisation grid({covering_level(run, run.domain, comm)}, comm, far_field_centre(run),
                            run.solver.order);
  Report report;
  State state(grid, run, report);
  if (guess) guess_from_coarser_grid(state, report);
  Outcome outcome;
  const auto observe = [&](int iteration, const Residuals& residuals) {
    if (iteration == 0) outcome.first_residual = residuals.largest();
    outcome.iterations = iteration;
  };
  Iteration iteration(state, observe, 0);
  iteration.solve(run.solver.tolerance);
  iteration.system().finish();
  for (int c = 0; c < state.components(); ++c)
    outcome.greatest.push_back(greatest(grid.mesh(), part(state.unknowns, c)).value);
  return outcome;
}

std::string torus_with(const std::string& value, const std::string& solver) {
  return R"toml(
      domain = { lower = [0, 0, 0], upper = [1, 1, 0.5], cells = [32, 32, 16], boundary = "periodic" }
      matter.potential = "0.5 * phi^2"
      matter.fields.phi.momentum = "0.5 + 0.2 * cos(2*pi*(x - y))"
      solver.tolerance = 1e-9
      matter.fields.phi.value = ")toml" +
         value + "\"\n" + solver;
}

void expect_same_answer_sooner(const std::string& text) {
  const Outcome plain = solve_with(text, false);
  const Outcome guessed = solve_with(text, true);
  EXPECT_LT(guessed.first_residual, 0.1 * plain.first_residual);
  EXPECT_LT(guessed.iterations, plain.iterations);
  for (std::size_t c = 0; c < plain.greatest.size(); ++c)
    EXPECT_NEAR(guessed.greatest[c], plain.greatest[c], 1e-8) << c;
}

TEST(CoarseGuess, GivesTheSameAnswerSoonerOnATorus) {
  expect_same_answer_sooner(torus_with("1 + 0.05 * (cos(2*pi*x) + cos(2*pi*y))", ""));
}

TEST(CoarseGuess, KeepsTheMeanOfPsiInCtt) {
  expect_same_answer_sooner(torus_with("1 + 0.05 * cos(2*pi*x)", R"toml(solver.method = "ctt"
      solver.conformal_factor = "1 + 0.01 * cos(2*pi*y)")toml"));
}

TEST(CoarseGuess, LargeCloudGivesTheSameAnswerSoonerInAnOpenBoxWithAMirror) {
  expect_same_answer_sooner(R"toml(
      matter.raw = { rho = "1e-4 * exp(-r^2 / 16)", S = ["1e-5 * exp(-r^2 / 16)", 0, 0] }
      solver = { tolerance = 1e-9, ansatz = "compact" }
      [domain]
      lower = [-16, -16, 0]
      upper = [16, 16, 16]
      cells = [48, 48, 24]
      boundary = { default = "asymptotic", z_lower = "reflective" })toml");
}

TEST(CoarseGuess, IsLeftOutIfTheCoarserGridFails) {
  const std::string unresolved = "1 + 0.01 * cos(8*pi*x)";
  const std::string singular_at_a_coarse_centre = "abs(x - 1/32) < 1e-9 ? 1/0 : 1 + 0.05 * cos(2*pi*x)";
  for (const std::string& value : {unresolved, singular_at_a_coarse_centre}) {
    const std::string text = torus_with(value, "");
    const double plain = solve_with(text, false).first_residual;
    EXPECT_NEAR(solve_with(text, true).first_residual, plain, 1e-12) << value;
  }
}

}  // namespace
}  // namespace cttk::test
