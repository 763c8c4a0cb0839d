#include "drivers/cli/commands.hpp"

#include <iostream>

#include "core/parallel/runtime.hpp"
#include "drivers/cli/family_command.hpp"
#include "drivers/cli/signals.hpp"
#include "drivers/diagnostics/horizons/horizons_json.hpp"
#include "drivers/diagnostics/horizons/solution_horizons.hpp"
#include "drivers/input/import/import.hpp"
#include "drivers/input/point_list.hpp"
#include "drivers/output/export/grchombo.hpp"
#include "drivers/output/export/plot_launcher.hpp"
#include "drivers/output/export/sample_csv.hpp"
#include "drivers/run/convergence/study.hpp"

namespace cttk {
namespace {

void print_warnings(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) std::cerr << "warning: " + warning + "\n";
}

RunFile read_run(const Arguments& arguments, const Communicator& comm, std::vector<std::string> more = {}) {
  more.insert(more.begin(), arguments.overrides.begin(), arguments.overrides.end());
  RunFile run;
  comm.agree([&] { run = read_run_file(arguments.input, more); });
  return run;
}

SolveOptions solve_options(const Arguments& arguments) {
  SolveOptions options;
  options.output = arguments.output;
  options.guess = arguments.guess;
  options.resume = arguments.resume;
  options.progress = [quiet = arguments.quiet](const std::string& line) {
    if (!quiet || line.rfind("warning", 0) == 0) std::cerr << line + "\n";
  };
  options.poll = watch_signals();
  return options;
}

std::string converge(const Arguments& arguments, const Communicator& comm) {
  const ConvergenceStudy study =
      study_convergence([&](const std::vector<std::string>& more) { return read_run(arguments, comm, more); },
                        comm.get(), solve_options(arguments));
  print_warnings(study.warnings);
  return study_text(study);
}

std::string info(const Communicator& comm) {
  return "cttk " CTTK_VERSION "\nKokkos " + kokkos_version() + ", back end " + backend_name() +
         "\nMPI ranks: " + std::to_string(comm.size()) +
         (mpi_reads_device_memory() ? "" : "; messages are staged through the host") +
         "\ndevices: " + describe_devices();
}

std::string exported_to_grchombo(const Arguments& arguments, const Communicator* comm) {
  export_grchombo(arguments.input, arguments.output, arguments.grchombo, comm);
  return grchombo_parameters(arguments.input, arguments.output, arguments.grchombo);
}

std::string result_of(const Arguments& arguments, const Communicator& comm) {
  if (arguments.command == "export") return exported_to_grchombo(arguments, &comm);
  if (arguments.command == "info") return info(comm);
  if (arguments.command == "converge") return converge(arguments, comm);
  if (arguments.command == "check") {
    const Constraints constraints = check_solution(arguments.input, comm.get());
    return arguments.json ? constraints_json(constraints) : constraints_text(constraints);
  }
  const SolveOptions options = solve_options(arguments);
  const RunFile run = read_run(arguments, comm);
  return arguments.dry_run ? dry_run(run, comm.get(), options)
                           : summary_text(solve_run(run, comm.get(), options));
}

void print_horizons(const Arguments& arguments) {
  const horizons::Findings findings = solution_horizons(arguments.input);
  print_warnings(findings.warnings);
  std::cout << horizons::horizons_json(findings.horizons, arguments.surfaces);
}

void print(const Draft& draft) {
  print_warnings(draft.warnings);
  std::cout << draft.run_file;
}

void require_printed() {
  if (!std::cout.flush()) throw std::runtime_error("cannot write to standard output");
}

}  // namespace

bool is_parallel(const Arguments& arguments) {
  const std::string& command = arguments.command;
  return command == "solve" || command == "converge" || command == "check" || command == "info";
}

bool is_shared_under_launcher(const Arguments& arguments) {
  return arguments.command == "export" && arguments.format == "grchombo";
}

void run_parallel_command(const Arguments& arguments, const Communicator& comm) {
  if (comm.rank() == 0) print_warnings(arguments.warnings);
  const std::string result = result_of(arguments, comm);
  comm.agree([&] {
    if (comm.rank() == 0) std::cout << result;
    require_printed();
  });
}

int run_serial_command(const Arguments& arguments) {
  const std::string& command = arguments.command;
  print_warnings(arguments.warnings);
  if (command == "plot") return run_plot(arguments.plot_arguments);
  if (command == "family") return list_families(arguments);
  if (command == "help") std::cout << arguments.help;
  if (command == "sample") write_samples(arguments.input, read_point_list(arguments.points), std::cout);
  if (command == "horizons") print_horizons(arguments);
  if (command == "import") print(import_parameters(arguments.input));
  if (command == "new") print(starter(arguments.input, arguments.binary));
  if (command == "export" && arguments.format == "uniform")
    export_uniform(arguments.input, arguments.output, arguments.uniform);
  if (is_shared_under_launcher(arguments)) std::cout << exported_to_grchombo(arguments, nullptr);
  require_printed();
  return 0;
}

}  // namespace cttk
