#include "perf/program/kernel_run.hpp"

#include "core/mesh/block_size.hpp"
#include "perf/program/machine.hpp"

namespace cttk::perf {
namespace {

constexpr int kernel_iterations = 7;

}  // namespace

void KernelRun::time(const Cost& cost, const std::function<void()>& kernel) const {
  const Bandwidth& measured = bandwidth(suite_);
  const double seconds = median_seconds(state_, suite_.comm, kernel);
  const auto cells = static_cast<double>(level().layout().cells());
  state_.counters["seconds"] = seconds;
  state_.counters["bytes"] = cost.bytes * cells;
  state_.counters["flops"] = cost.flops * cells;
  state_.counters["bytes_per_cell"] = cost.bytes;
  state_.counters["share"] = cost.bytes * cells / seconds / measured.best();
  state_.counters["share_of_triad"] = cost.bytes * cells / seconds / measured.triad;
  const Int3& block = level().layout().block_size();
  state_.SetLabel(std::to_string(block[0]) + "x" + std::to_string(block[1]) + "x" + std::to_string(block[2]));
}

void add_covering_kernel(const Suite& suite, const std::string& name, const KernelBenchmark& body) {
  add_benchmark("kernels/covering/" + name, kernel_iterations, [&suite, body](benchmark::State& state) {
    const Mesh mesh = covering_mesh(suite.settings.cells, suite.comm);
    body(KernelRun(suite, mesh, state));
  });
}

void add_kernel(const Suite& suite, const std::string& name, const KernelBenchmark& body) {
  add_covering_kernel(suite, name, body);
  add_benchmark("kernels/refined/" + name, kernel_iterations, [&suite, body](benchmark::State& state) {
    const Domain domain = periodic_cube(suite.settings.cells);
    const Mesh mesh({Layout::covering(domain, refined_block_size(domain.cells), suite.comm.size())},
                    suite.comm, {});
    body(KernelRun(suite, mesh, state));
  });
}

}  // namespace cttk::perf
