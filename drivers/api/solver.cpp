#include <algorithm>
#include <exception>

#include "core/parallel/communicator.hpp"
#include "core/parallel/failure.hpp"
#include "core/parallel/runtime.hpp"
#include "cttk/solve.hpp"
#include "drivers/input/audit/audit.hpp"
#include "drivers/run/solve_run.hpp"

namespace cttk {
namespace {

class FunctionProfile : public Profile {
 public:
  explicit FunctionProfile(v1::Function function) : function_(std::move(function)) {}

  void fill(const PointGrid& points, double* values) const override {
    for (const double z : points.axes[2]) {
      for (const double y : points.axes[1]) {
        for (const double x : points.axes[0]) *values++ = function_(x, y, z);
      }
    }
  }

 private:
  v1::Function function_;
};

RunFile parse(const v1::Problem& problem, const std::vector<std::string>& settings) {
  return parse_run_file(problem.run_file, "the problem", ".", settings);
}

void insert_functions(RunFile& run, const v1::ScalarFunctions& field) {
  std::vector<ScalarInput>& scalars = run.matter.scalars;
  const auto scalar =
      std::find_if(scalars.begin(), scalars.end(), [&](const auto& s) { return s.name == field.name; });
  if (scalar == scalars.end()) throw BadInput("'" + field.name + "' cannot be the name of a field");
  if (field.value)
    scalar->value = {std::make_shared<FunctionProfile>(field.value), "the value of " + field.name};
  if (field.momentum)
    scalar->momentum = {std::make_shared<FunctionProfile>(field.momentum), "the momentum of " + field.name};
  run.text += "\n# The field " + field.name + " was given in code; its numbers above only hold its place.\n";
}

// The run file is read with a number in the place of each function, and checked again once they are in.
RunFile run_of(const v1::Problem& problem) {
  std::vector<std::string> settings = problem.settings;
  for (const v1::ScalarFunctions& field : problem.fields) {
    // Not zero, where a potential is most likely to be singular.
    settings.push_back("matter.fields." + field.name + ".value=" + (field.value ? "0.5" : "0"));
    settings.push_back("matter.fields." + field.name + ".momentum=0");
  }
  RunFile run = parse(problem, settings);
  if (problem.fields.empty()) return run;

  if (run.matter.flatten_at_punctures) {
    // The second check would otherwise flatten the run file's own matter twice.
    settings.emplace_back("matter.flatten_at_punctures=false");
    run.matter = parse(problem, settings).matter;
    run.matter.flatten_at_punctures = true;
  }
  for (const v1::ScalarFunctions& field : problem.fields) insert_functions(run, field);
  input::Report report;
  input::audit(run, report);
  report.throw_if_refused();
  run.warnings = report.warnings();
  return run;
}

// The callback runs on rank 0 alone, so what it throws is held until all ranks meet: in the next iteration,
// or at the end.
Summary solve_with_progress(const RunFile& run, const Communicator& comm, SolveOptions options,
                            const std::function<void(const std::string&)>& progress) {
  std::exception_ptr held;
  options.progress = [&](const std::string& line) {
    try {
      if (progress && !held) progress(line);
    } catch (...) {
      held = std::current_exception();
    }
  };
  options.poll = [&] {
    comm.agree([&] {
      if (held) std::rethrow_exception(held);
    });
    return Request::none;
  };
  Summary summary = solve_run(run, comm.get(), options);
  options.poll();
  return summary;
}

}  // namespace

struct v1::Solver::State {
  Runtime runtime;
};

v1::Solver::Solver() {
  int stopped = 0;
  MPI_Finalized(&stopped);
  if (stopped != 0)
    throw Error(CTTK_FAILED, "MPI has been stopped, and cannot be started again: keep one cttk::Solver");
  state_ = std::make_unique<State>();
}

v1::Solver::~Solver() = default;

v1::Result v1::Solver::solve(const Problem& problem, const std::string& folder, MPI_Comm comm) const {
  try {
    RunFile run;
    const Communicator ranks(comm);
    ranks.agree([&] { run = run_of(problem); });
    SolveOptions options;
    options.output = folder;
    const Summary summary = solve_with_progress(run, ranks, options, problem.progress);
    return {(options.output / "solution.h5").string(), summary.iterations, summary.residual, summary.warnings,
            summary_json(summary)};
  } catch (...) {
    const Failure failure = current_failure();
    throw Error(failure.status, failure.message);
  }
}

}  // namespace cttk
