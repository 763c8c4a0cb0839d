#include "drivers/run/coarse_guess.hpp"

#include <cmath>

#include "drivers/run/meshing/mesh_plan.hpp"
#include "drivers/run/net_momentum.hpp"
#include "drivers/systems/iteration.hpp"

namespace cttk {
namespace {

constexpr long least_cells = 1 << 19;
constexpr long least_cells_per_rank = 1 << 15;  // below this, an iteration's time is that of its messages
constexpr int least_side = 16;
constexpr double tightest_tolerance = 1e-9;  // the two grids' solutions differ by more

void interpolate_unknowns(const State& coarse, const State& fine) {
  const Mesh& mesh = coarse.grid.mesh();
  const int order = coarse.grid.order();
  InterpolationPlan plan(mesh[0], fine.grid.mesh()[0], order, InterpolationPlan::own_cells);
  const DeviceArray<double> scratch = zeroed_array<double>("guess_scratch", plan.scratch_size(1));
  for (int c = 0; c < coarse.components(); ++c)
    plan.run(coarse.unknowns[0].part(c),
             BoundaryRules::conditions(mesh.domain(), {coarse.parities[c]}, order, mesh.centre()),
             scratch.data(), fine.unknowns[0].part(c));
}

// A grid's first residual shows how far its solution is from the coarser one. The next finer solution is at
// least 2^-order times as far from its own, and a guess need be little better than that.
int solve_well_enough(State& state, bool guessed) {
  int iterations = 0;
  Iteration iteration(
      state, [&](int number, const Residuals&) { iterations = number; }, 0);
  double tolerance = std::max(state.run.solver.tolerance, tightest_tolerance);
  if (guessed) {
    iteration.expect_few_steps();
    iteration.solve(HUGE_VAL);
    tolerance =
        std::max(tolerance, std::ldexp(iteration.system().residuals().largest(), -state.grid.order() - 2));
  }
  iteration.solve(tolerance);
  return iterations;
}

}  // namespace

bool coarse_guess_pays(const State& state) {
  const Mesh& mesh = state.grid.mesh();
  const Int3& cells = mesh.domain().cells;
  for (int axis = 0; axis < 3; ++axis)
    if (cells[axis] % 2 != 0 || cells[axis] < least_side) return false;
  return mesh.levels() == 1 && state.plan.solves_W && state.holes.empty() &&
         volume(cells) >= std::max(least_cells, least_cells_per_rank * mesh.comm().size());
}

bool guess_from_coarser_grid(State& state, const Report& report) {
  const Mesh& mesh = state.grid.mesh();
  const Domain domain = mesh[0].layout().coarsened({2, 2, 2}).domain();
  const Discretisation grid({covering_level(state.run, domain, mesh.comm())}, mesh.comm(), mesh.centre(),
                            state.grid.order());
  const std::string name = fmt::format("{}x{}x{} cells", domain.cells[0], domain.cells[1], domain.cells[2]);
  try {
    Report unheard;
    State coarse(grid, state.run, unheard);
    if (!unheard.warnings().empty()) return false;
    settle_net_momentum(coarse, unheard);
    const int iterations =
        solve_well_enough(coarse, coarse_guess_pays(coarse) && guess_from_coarser_grid(coarse, report));
    state.take_guess([&] { interpolate_unknowns(coarse, state); });
    report.progress(fmt::format("first guess from {}, solved in {} steps", name, iterations));
    return true;
  } catch (const BadInput&) {  // such as a formula that is singular at a coarse cell's centre
    report.progress("no first guess from " + name);
  } catch (const NoSolution&) {
    report.progress("no first guess from " + name);
  }
  return false;
}

}  // namespace cttk
