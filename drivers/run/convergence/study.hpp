#pragma once

#include "drivers/diagnostics/richardson.hpp"
#include "drivers/run/solve_run.hpp"

namespace cttk {

struct StudiedValue {
  std::string name;
  std::array<double, 3> values;
  Extrapolation limit;
};

// A norm that should fall to zero: a constraint error, or the change in a field from one run to the next.
struct StudiedNorm {
  std::string name;
  std::vector<double> norms;
  std::optional<double> order;
};

struct ConvergenceStudy {
  int order = 0;
  std::array<Int3, 3> cells{};
  std::vector<StudiedValue> values;
  std::vector<StudiedNorm> norms;
  std::vector<std::string> warnings;
};

// Solves at the run's resolution and two finer ones, on the same regions, each in a subfolder of
// options.output, and writes converge.json there. `read_run` is given further overrides. Collective.
ConvergenceStudy study_convergence(const std::function<RunFile(const std::vector<std::string>&)>& read_run,
                                   MPI_Comm comm, const SolveOptions& options);

std::string study_text(const ConvergenceStudy& study);
std::string study_json(const ConvergenceStudy& study);

}  // namespace cttk
