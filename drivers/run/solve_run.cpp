#include "drivers/run/solve_run.hpp"

#include <utility>

#include "core/parallel/errors.hpp"
#include "core/parallel/runtime.hpp"
#include "drivers/run/coarse_guess.hpp"
#include "drivers/run/files/checkpoint.hpp"
#include "drivers/run/files/result_folder.hpp"
#include "drivers/run/files/solution_output.hpp"
#include "drivers/run/measures.hpp"
#include "drivers/run/meshing/host_memory.hpp"
#include "drivers/run/meshing/memory.hpp"
#include "drivers/run/meshing/mesh_plan.hpp"
#include "drivers/run/meshing/mesh_report.hpp"
#include "drivers/run/mirrored_guess.hpp"
#include "drivers/run/net_momentum.hpp"
#include "drivers/run/target_masses.hpp"

namespace cttk {
namespace {

Report start_report(const RunFile& run, const Communicator& comm, const SolveOptions& options) {
  Report report(comm.rank() == 0 ? options.progress : nullptr);
  for (const std::string& warning : run.warnings) report.warn(warning);
  for (const std::string& warning : plan_of(run).warnings) report.warn(warning);
  warn_of_slow_direct_solve(run.domain, report);
  return report;
}

// Before the solve a puncture's mass is taken to be its bare mass. Returns whether it warned.
bool warn_of_first_guesses(const RunFile& run, const std::vector<Layout>& levels, Report& report) {
  std::vector<PunctureReport> punctures;
  for (const PunctureInput& puncture : run.punctures)
    punctures.push_back({puncture.hole, puncture.hole.bare_mass});
  const std::size_t before = report.warnings().size();
  warn_of_unresolved_punctures(levels, punctures, report);
  return report.warnings().size() > before;
}

// One solve, from the mesh to the files.
class Solve {
 public:
  Solve(const RunFile& run, MPI_Comm comm, const SolveOptions& options)
      : run_(run),
        options_(options),
        comm_(comm),
        folder_(options.output, comm_, run.output.hints),
        resumes_(options.resume && folder_.has_checkpoint()),
        report_(start_report(run, comm_, options)) {
    summary_.ranks = comm_.size();
    summary_.threads = host_threads();
    summary_.backend = backend_name();
  }

  Summary run() {
    const std::vector<Layout> levels = affordable_mesh();
    const Discretisation grid(levels, comm_, far_field_centre(run_), run_.solver.order);
    for (int l = 0; l < grid.levels(); ++l) summary_.cells += grid.mesh().open_cells(l);
    report_.progress(
        fmt::format("{} cells on {} level(s), order {}", summary_.cells, grid.levels(), grid.order()));

    // Before the whole state, so that the two never take memory together.
    std::optional<MirroredGuess> mirrored = solve_between_mirrors(levels);
    State state(grid, run_, report_);
    const bool warned_of_punctures = warn_of_first_guesses(run_, levels, report_);
    try {
      settle_net_momentum(state, report_);
      const Start start = take_first_guess(state, std::exchange(mirrored, std::nullopt));
      iterate(state, start);
      lap(summary_.seconds.solve);
      if (!warned_of_punctures) warn_of_unresolved_punctures(levels, summary_.punctures, report_);
      measure_state(state, summary_);
      lap(summary_.seconds.diagnostics);
      write(state);
    } catch (const NoSolution& error) {
      summary_.failure = error.what();
      lap(summary_.history.empty() ? summary_.seconds.setup : summary_.seconds.solve);
      close_summary();
      folder_.record_failure(summary_);
      throw;
    }
    return summary_;
  }

 private:
  double elapsed() const { return MPI_Wtime() - start_; }

  // Adds the time since the last lap to `phase`.
  void lap(double& phase) {
    Kokkos::fence();
    const double now = elapsed();
    phase += now - summary_.seconds.total;
    summary_.seconds.total = now;
  }

  std::vector<Layout> affordable_mesh() {
    // Planning refined levels takes a time and memory in proportion to level 0's cells.
    if (run_.mesh.levels > 0) require_memory(run_, {covering_level(run_, run_.domain, comm_)}, comm_);
    std::vector<Layout> levels = options_.mesh.empty() ? plan_mesh(run_, comm_, report_) : options_.mesh;
    require_memory(run_, levels, comm_);
    return levels;
  }

  struct Start {
    int iterations = 0;
    bool is_close = false;
    bool out_of_iterations = false;
  };

  std::optional<MirroredGuess> solve_between_mirrors(const std::vector<Layout>& levels) {
    if (resumes_ || !options_.guess.empty()) return std::nullopt;
    lap(summary_.seconds.setup);
    const auto observe_part = [&](int iteration, const Residuals& residuals) {
      record(iteration, residuals);
      pending_ = agreed_request();
      if (pending_ != Request::none)
        throw MirroredGuess::Interruption{};  // a checkpoint is of the whole mesh
    };
    std::optional<MirroredGuess> guess = MirroredGuess::solve(run_, levels, comm_, observe_part, report_);
    if (guess) {
      summary_.history.pop_back();  // the whole mesh's residual takes its place
    } else {
      summary_.history.clear();
      summary_.iterations = 0;
    }
    lap(summary_.seconds.solve);
    return guess;
  }

  Start take_first_guess(State& state, std::optional<MirroredGuess> mirrored) {
    const std::optional<int> iterations_in_file = start_from_file(state);
    lap(summary_.seconds.setup);
    if (iterations_in_file) return {*iterations_in_file};
    if (!mirrored) return {0, coarse_guess_pays(state) && guess_from_coarser_grid(state, report_)};
    mirrored->give_to(state);
    return {summary_.iterations, pending_ == Request::none, mirrored->out_of_iterations()};
  }

  // The iterations that the file has behind it, if there is a file.
  std::optional<int> start_from_file(State& state) {
    if (resumes_) {
      report_.progress("resuming from " + folder_.checkpoint().string());
      return load_guess(folder_.checkpoint(), state, report_);
    }
    if (options_.resume)
      report_.warn("there is no " + folder_.checkpoint().string() + " to resume from: starting afresh");
    if (options_.guess.empty()) return std::nullopt;
    load_guess(options_.guess, state, report_);
    return 0;
  }

  void iterate(State& state, const Start& start) {
    Iteration iteration(
        state, [&](int number, const Residuals& residuals) { observe(state, number, residuals); },
        start.iterations);
    if (start.is_close) iteration.expect_few_steps();
    if (start.out_of_iterations) iteration.allow_no_steps();
    MomentumBalance balance(state, iteration);
    try {
      summary_.punctures = solve_for_target_masses(state, iteration, balance, folder_.scratch(), report_);
    } catch (const OutOfIterations&) {
      save(state);
      throw;
    }
    balance.report(report_);
    iteration.system().finish();
  }

  void record(int iteration, const Residuals& residuals) {
    summary_.iterations = iteration;
    summary_.residual = residuals.largest();
    summary_.history.push_back(
        {iteration, residuals.largest(), residuals.hamiltonian, residuals.momentum, elapsed()});
    report_.progress(
        fmt::format("iteration {:3}  residual {:.3e}  {:8.3f} s", iteration, residuals.largest(), elapsed()));
  }

  Request agreed_request() {
    Request mine =
        std::max(std::exchange(pending_, Request::none), options_.poll ? options_.poll() : Request::none);
    const double interval = run_.solver.checkpoint_seconds;
    if (interval > 0 && elapsed() - last_saved_ >= interval) mine = std::max(mine, Request::save);
    return static_cast<Request>(comm_.max(static_cast<int>(mine)));
  }

  void observe(const State& state, int iteration, const Residuals& residuals) {
    record(iteration, residuals);
    const Request request = agreed_request();
    if (request != Request::none) save(state);
    if (request == Request::save_and_stop)
      throw NoSolution(
          fmt::format("not converged: stopped by a signal at iteration {}; --resume goes on from {}",
                      iteration, folder_.checkpoint().string()));
  }

  void save(const State& state) {
    save_checkpoint(state, summary_.iterations, folder_.checkpoint());
    last_saved_ = elapsed();
    report_.progress("saved " + folder_.checkpoint().string());
  }

  void write(State& state) {
    const SolutionHeader header = solution_header(state);
    FieldWriter writer(state, folder_.solution(), header);
    // These two are thrown on every rank, so the ranks can close the file together.
    try {
      write_and_measure(state, writer);
    } catch (const NoSolution&) {
      writer.abandon();
      throw;
    } catch (const BadInput&) {
      writer.abandon();
      throw;
    }
    summary_.converged = true;
    close_summary();
    folder_.publish(summary_, header, [&](Sync sync) { writer.commit(sync); });
  }

  void write_and_measure(State& state, FieldWriter& writer) {
    const bool judge_momentum = net_momentum_is_open(state);
    const bool may_refuse = judge_momentum && (!state.background.curved() || has_net_momentum(state));
    Slice slice = write_slice(state, writer);
    lap(summary_.seconds.output);

    const MeshField<double> errors = state.grid.mesh().field("constraint_errors", 2);
    measure_slice(run_, slice, errors, summary_);
    if (judge_momentum) judge_net_momentum(state, summary_.constraints, may_refuse, report_);
    warn_of_poor_slice(slice, summary_, report_);
    lap(summary_.seconds.diagnostics);

    if (writer.stores("hamiltonian")) {
      writer.write({"hamiltonian"}, errors);
      if (summary_.constraints.total.momentum == 0)
        writer.leave_zero("momentum");  // a quarter of the file for holes in vacuum
      else
        writer.write({"momentum"}, part(errors, 1));
    }
    writer.close();
    lap(summary_.seconds.output);
  }

  void close_summary() {
    summary_.warnings = report_.warnings();
    summary_.peak_memory_bytes = comm_.sum(peak_resident_bytes());
  }

  const RunFile& run_;
  const SolveOptions& options_;
  const double start_ = MPI_Wtime();
  double last_saved_ = 0;
  Request pending_ = Request::none;
  Communicator comm_;
  ResultFolder folder_;
  const bool resumes_;
  Report report_;
  Summary summary_;
};

}  // namespace

Summary solve_run(const RunFile& run, MPI_Comm comm, const SolveOptions& options) {
  return Solve(run, comm, options).run();
}

std::string dry_run(const RunFile& run, MPI_Comm parent, const SolveOptions& options) {
  const Communicator comm(parent);
  Report report = start_report(run, comm, options);
  const std::vector<Layout> levels = plan_mesh(run, comm, report);
  warn_of_first_guesses(run, levels, report);
  try {
    require_memory(run, levels, comm);
  } catch (const BadInput& error) {
    report.warn(error.what());  // a dry run may be a plan for a larger machine
  }
  return fmt::format("{}\nmemory: about {} in all, {} on the fullest of {} rank(s)\n", describe_mesh(levels),
                     bytes_text(bytes_needed(run, levels, -1)), bytes_text(bytes_needed(run, levels, 0)),
                     comm.size());
}

}  // namespace cttk
