#include <charconv>
#include <iostream>
#include <string_view>

#include "core/parallel/errors.hpp"
#include "core/parallel/runtime.hpp"
#include "perf/program/suite.hpp"

namespace cttk::perf {
namespace {

class Silence : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context&) override { return true; }
  void ReportRuns(const std::vector<Run>&) override {}
};

bool starts_with(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
}

bool read_count(std::string_view argument, std::string_view flag, int multiple, int& count) {
  if (!starts_with(argument, flag)) return false;
  const char* end = argument.data() + argument.size();
  const auto [stop, error] = std::from_chars(argument.data() + flag.size(), end, count);
  if (error != std::errc() || stop != end || count < multiple || count % multiple != 0 || count > 32768)
    throw BadInput(std::string(argument) + ": a multiple of " + std::to_string(multiple) +
                   ", up to 32768, is needed");
  return true;
}

// Returns the arguments that are Google Benchmark's.
std::vector<char*> read_settings(int argc, char** argv, Suite& suite) {
  std::vector<char*> rest;
  for (int n = 0; n < argc; ++n) {
    const std::string_view argument = argv[n];
    if (read_count(argument, "--cells=", 16, suite.settings.cells) ||
        read_count(argument, "--model-cells=", 16, suite.settings.model_cells) ||
        read_count(argument, "--binary-cells=", 16, suite.settings.binary_cells) ||
        read_count(argument, "--binary-levels=", 1, suite.settings.binary_levels) ||
        read_count(argument, "--model-ranks=", 1, suite.settings.model_ranks))
      continue;
    if (starts_with(argument, "--benchmark_enable_random_interleaving"))
      throw BadInput(
          "all ranks must run the benchmarks in one order, so they cannot be interleaved at random");
    if (argument == "--tune-hypre")
      suite.settings.tune_hypre = true;
    else if (suite.comm.rank() == 0 || !starts_with(argument, "--benchmark_out"))
      rest.push_back(argv[n]);
  }
  return rest;
}

void add_all(const Suite& suite) {
  add_machine_benchmarks(suite);
  add_multigrid_kernels(suite);
  add_physics_kernels(suite);
  add_anderson_kernels(suite);
  add_poisson_benchmarks(suite);
#ifdef CTTK_HAS_HYPRE
  add_hypre_benchmarks(suite);
#endif
  add_iteration_counts(suite);
  add_exchange_plans(suite);
  add_profile_sampling(suite);
}

void run_benchmarks(int argc, char** argv, Suite& suite) {
  std::vector<char*> rest = read_settings(argc, argv, suite);
  int count = static_cast<int>(rest.size());
  benchmark::Initialize(&count, rest.data());
  if (count > 1) throw BadInput(std::string("unknown option ") + rest[1]);
  benchmark::AddCustomContext("backend", backend_name());
  benchmark::AddCustomContext("kokkos", kokkos_version());
  benchmark::AddCustomContext("cttk", CTTK_VERSION);
  benchmark::AddCustomContext("ranks", std::to_string(suite.comm.size()));
  benchmark::AddCustomContext("threads", std::to_string(host_threads()));

  add_all(suite);
  Silence silence;
  if (suite.comm.rank() == 0)
    benchmark::RunSpecifiedBenchmarks();
  else
    benchmark::RunSpecifiedBenchmarks(&silence);
  benchmark::Shutdown();
}

}  // namespace
}  // namespace cttk::perf

int main(int argc, char** argv) {
  const cttk::Runtime runtime;
  cttk::perf::Suite suite{{}, cttk::Communicator(MPI_COMM_WORLD)};
  try {
    cttk::perf::run_benchmarks(argc, argv, suite);
  } catch (const cttk::BadInput& error) {
    if (suite.comm.rank() == 0) std::cerr << "cttk_perf: " << error.what() << '\n';
    return 2;
  } catch (const std::exception& error) {
    std::cerr << "cttk_perf: " << error.what() << '\n';
    MPI_Abort(MPI_COMM_WORLD, 1);  // the other ranks may be waiting for this one
  }
  return 0;
}
