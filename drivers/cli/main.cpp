// The one place where errors become a message and an exit status.
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <iostream>
#include <optional>
#include <thread>

#include "core/parallel/failure.hpp"
#include "core/parallel/launcher.hpp"
#include "core/parallel/runtime.hpp"
#include "drivers/cli/commands.hpp"

namespace cttk {
namespace {

struct Outcome {
  int status = 0;
  std::string message;

  void print() const {
    if (!message.empty()) std::cerr << "error: " + message + "\n";
  }
};

Outcome attempt(const std::function<int()>& work) {
  try {
    return {work(), ""};
  } catch (...) {
    const Failure failure = current_failure();
    return {failure.status, failure.message};
  }
}

// Errors are agreed among the ranks, so all come here together. If the others do not come, this rank has
// failed alone and they are waiting for it: it speaks, and ends them. Waits differ so that only one does.
void end_together(const Outcome& outcome, const Communicator& comm) {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(comm.get(), &request);
  const double deadline = MPI_Wtime() + 10 + 5.0 * comm.rank() / comm.size();
  for (int all_here = 0; MPI_Test(&request, &all_here, MPI_STATUS_IGNORE) == MPI_SUCCESS && all_here == 0;) {
    if (MPI_Wtime() > deadline) {
      Outcome{outcome.status, "on rank " + std::to_string(comm.rank()) + ": " + outcome.message}.print();
      MPI_Abort(MPI_COMM_WORLD, outcome.status);
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  if (comm.rank() == 0) outcome.print();
}

int run_on_all_ranks(const Arguments& arguments, Outcome outcome) {
  const bool computes = outcome.status == 0 && is_parallel(arguments) && !arguments.dry_run;
  hasten_start_of_mpi(runs_on_host());
  // Cray's MPI would look for a device, which a login node lacks.
  if (!computes) setenv("MPICH_GPU_SUPPORT_ENABLED", "0", 1);
  const Runtime runtime(computes ? Runtime::Parts::mpi_and_kokkos : Runtime::Parts::mpi);
  const Communicator comm(MPI_COMM_WORLD);
  const Communicator failures(MPI_COMM_WORLD);
  if (outcome.status == 0) {
    outcome = attempt([&] {
      int status = 0;
      if (is_parallel(arguments)) {
        require_tasks_joined(comm.size());
        run_parallel_command(arguments, comm);
      } else if (is_shared_under_launcher(arguments)) {
        run_parallel_command(arguments, comm);
      } else {
        comm.agree([&] { status = comm.rank() == 0 ? run_serial_command(arguments) : 0; });
      }
      return static_cast<int>(comm.max(status));
    });
  }
  if (outcome.status != 0) end_together(outcome, failures);
  return outcome.status;
}

int run(int argc, const char* const* argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // a limit on file size then fails the write, and is reported
  std::signal(SIGUSR1, SIG_IGN);  // until there is a state to save
  Arguments arguments;
  Outcome outcome = attempt([&] {
    arguments = parse_arguments(argc, argv);
    return 0;
  });
  if (outcome.status == 0 || started_by_mpi_launcher()) {
    outcome = attempt([&] {
      if (!is_parallel(arguments) && !started_by_mpi_launcher()) return run_serial_command(arguments);
      return run_on_all_ranks(arguments, outcome);
    });
  }
  outcome.print();
  return outcome.status;
}

}  // namespace
}  // namespace cttk

int main(int argc, char** argv) { return cttk::run(argc, argv); }
