#include "drivers/run/mirrored_guess.hpp"

#include <fmt/ranges.h>

#include "core/multigrid/coarsening.hpp"
#include "drivers/input/hidden_mirrors.hpp"
#include "drivers/run/coarse_guess.hpp"
#include "drivers/run/meshing/mesh_plan.hpp"
#include "drivers/run/net_momentum.hpp"
#include "drivers/run/target_masses.hpp"

namespace cttk {
namespace {

constexpr long least_cells_to_fold = 1 << 18;
constexpr long cheap_direct_solve = 4096;  // cells

// The horizon finder needs the whole slice.
bool may_fold(const RunFile& run, const std::vector<Layout>& levels) {
  long cells = 0;
  for (const Layout& level : levels) cells += level.cells();
  return run.solver.use_mirrors && cells >= least_cells_to_fold &&
         std::none_of(run.punctures.begin(), run.punctures.end(),
                      [](const PunctureInput& puncture) { return puncture.at_horizon; });
}

// Half a side may be odd, and leave the multigrid a large last level.
bool coarsens_well(const std::vector<Layout>& levels, const MirrorPlanes& planes) {
  return volume(coarsest_cells(folded({levels[0]}, planes, 1)[0].domain())) <=
         std::max(cheap_direct_solve, volume(coarsest_cells(levels[0].domain())));
}

// Gives the run's scalar fields their parities.
MirrorPlanes usable_mirrors(RunFile& run, const std::vector<Layout>& levels, const Communicator& comm) {
  const bool only_abar_squared_counts = !plan_of(run).solves_W && !run.curved();
  MirrorPlanes planes;
  for (int axis = 0; axis < 3; ++axis) {
    if (run.domain.cells[axis] < 2 * min_cells_between_faces) continue;
    const int plane = find_hidden_mirror(run, axis, only_abar_squared_counts).value_or(-1);
    const bool agreed = comm.min(plane) == comm.max(plane);
    if (!agreed || plane < 0 || !can_fold(levels, axis, plane)) continue;
    planes[axis] = plane;
    if (!coarsens_well(levels, planes)) planes[axis].reset();
  }
  return planes;
}

std::string describe_mirrors(const Domain& part, const MirrorPlanes& planes) {
  std::vector<std::string> names;
  for (int axis = 0; axis < 3; ++axis)
    if (planes[axis]) names.push_back(fmt::format("{} = {:g}", "xyz"[axis], part.lower[axis]));
  return fmt::format("mirror symmetry about {}: solving 1/{} of the box first", fmt::join(names, ", "),
                     1 << names.size());
}

}  // namespace

std::optional<MirroredGuess> MirroredGuess::solve(const RunFile& run, const std::vector<Layout>& levels,
                                                  const Communicator& comm,
                                                  const Iteration::Observer& observer, const Report& report) {
  if (!may_fold(run, levels)) return std::nullopt;
  RunFile with_parities = run;  // it keeps the whole box, and so all the holes
  MirroredGuess guess;
  guess.planes_ = usable_mirrors(with_parities, levels, comm);
  if (guess.planes_ == MirrorPlanes{}) return std::nullopt;
  guess.grid_ = std::make_unique<Discretisation>(folded(levels, guess.planes_, workers_of(comm)), comm,
                                                 far_field_centre(run), run.solver.order);
  report.progress(describe_mirrors(guess.grid_->mesh().domain(), guess.planes_));
  try {
    Report unheard;  // the whole mesh gives the same warnings
    State part(*guess.grid_, with_parities, unheard);
    settle_net_momentum(part, unheard);
    guess.iterate(part, observer, report);
    guess.unknowns_ = part.unknowns;
    guess.holes_ = part.holes;
    return guess;
  } catch (const BadInput&) {  // and names the cause of these
    report.progress("no first guess from that part");
  } catch (const NoSolution&) {
    report.progress("no first guess from that part");
  }
  return std::nullopt;
}

void MirroredGuess::iterate(State& part, const Iteration::Observer& observer, const Report& report) {
  const bool guessed = coarse_guess_pays(part) && guess_from_coarser_grid(part, report);
  Iteration iteration(part, observer, 0);
  if (guessed) iteration.expect_few_steps();
  MomentumBalance balance(part, iteration);
  try {
    solve_for_target_masses(part, iteration, balance, {}, report);
  } catch (const OutOfIterations&) {
    out_of_iterations_ = true;
  } catch (const Interruption&) {
    report.progress("going on with the whole box");
  }
}

void MirroredGuess::give_to(State& state) const {
  bool changed = false;
  for (std::size_t n = 0; n < holes_.size(); ++n) {
    changed = changed || state.holes[n].bare_mass != holes_[n].bare_mass;
    state.holes[n].bare_mass = holes_[n].bare_mass;
  }
  if (changed) state.replace_holes();
  state.take_guess(
      [&] { unfold(grid_->mesh(), unknowns_, state.parities, planes_, state.grid.mesh(), state.unknowns); });
}

}  // namespace cttk
