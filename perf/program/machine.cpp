// The two roofs: memory bandwidth and arithmetic.
#include "perf/program/machine.hpp"

#include "core/parallel/runtime.hpp"
#include "kernels/loop/loop.hpp"

namespace cttk::perf {
namespace {

double median_of_runs(const Communicator& comm, const std::function<void()>& work) {
  work();
  std::vector<double> seconds(7);
  for (double& run : seconds) run = slowest_seconds(comm, work);
  return median(seconds);
}

void triad(long size, double* a, const double* b, const double* c) {
  Kokkos::parallel_for(
      "cttk::perf_triad", Range(0, size), KOKKOS_LAMBDA(long n) { a[n] = b[n] + 0.5 * c[n]; });
}

void update(long size, double* a, const double* b) {
  Kokkos::parallel_for(
      "cttk::perf_update", Range(0, size), KOKKOS_LAMBDA(long n) { a[n] += 0.5 * b[n]; });
}

// A flat reduction would not vectorise on a CPU.
void read_both(const Extent& rows, const Cells<double>& a, const Cells<double>& b) {
  benchmark::DoNotOptimize(sum_over_cells<1>(
      "cttk::perf_read", rows, KOKKOS_LAMBDA(const Cell& cell) { return Sums<1>{a(cell) * b(cell)}; }));
}

Bandwidth measure_bandwidth(const Suite& suite) {
  const long side = suite.settings.cells;
  const Int3 block{128, 256, 1};
  const long blocks = std::max(1L, 2 * side * side * side / volume(block) / suite.comm.size());
  const Extent rows{static_cast<int>(blocks), 1, {}, block};
  const long size = blocks * volume(block);
  std::array<DeviceArray<double>, 3> arrays;
  for (DeviceArray<double>& array : arrays) {
    array = zeroed_array<double>("perf_stream", size);
    Kokkos::deep_copy(array, 1.0);
  }
  double* a = arrays[0].data();
  double* b = arrays[1].data();
  double* c = arrays[2].data();
  const double array_bytes = suite.comm.sum(static_cast<double>(size * sizeof(double)));
  return {3 * array_bytes / median_of_runs(suite.comm, [&] { triad(size, a, b, c); }),
          3 * array_bytes / median_of_runs(suite.comm, [&] { update(size, a, b); }),
          2 * array_bytes /
              median_of_runs(suite.comm, [&] { read_both(rows, cells_in(a, rows), cells_in(b, rows)); })};
}

// Independent multiply-adds in registers: enough of them to fill a CPU's vector pipelines.
template <class T>
struct MultiplyAdds {
#ifdef CTTK_ON_GPU
  static constexpr int chains = 8;
#else
  static constexpr int chains = 768 / sizeof(T);
#endif
  static constexpr int steps = 4096;
  T* results;
  T factor;

  KOKKOS_INLINE_FUNCTION void operator()(long n) const {
    T x[chains];
    for (int c = 0; c < chains; ++c) x[c] = results[n] + static_cast<T>(c);
    for (int step = 0; step < steps; ++step)
      for (int c = 0; c < chains; ++c) x[c] = x[c] * factor + factor;
    T sum = 0;
    for (int c = 0; c < chains; ++c) sum += x[c];
    results[n] = sum;
  }
};

template <class T>
double peak_flops(const Suite& suite) {
#ifdef CTTK_ON_GPU
  const long items = 4096L * suite.settings.cells;
#else
  const long items = 4L * suite.settings.cells * host_threads();
#endif
  const DeviceArray<T> results = zeroed_array<T>("perf_results", items);
  using Kernel = MultiplyAdds<T>;
  const double seconds = median_of_runs(suite.comm, [&] {
    Kokkos::parallel_for("cttk::perf_multiply_add", Range(0, items), Kernel{results.data(), T{0.875}});
  });
  return suite.comm.sum(2.0 * Kernel::chains * Kernel::steps * static_cast<double>(items)) / seconds;
}

}  // namespace

const Bandwidth& bandwidth(const Suite& suite) {
  static const Bandwidth measured = measure_bandwidth(suite);
  return measured;
}

void add_machine_benchmarks(const Suite& suite) {
  add_benchmark("machine/bandwidth", 1, [&suite](benchmark::State& state) {
    while (state.KeepRunning())
      state.SetIterationTime(slowest_seconds(suite.comm, [&] { bandwidth(suite); }));
    const Bandwidth& measured = bandwidth(suite);
    state.counters["triad"] = measured.triad;
    state.counters["update"] = measured.update;
    state.counters["read"] = measured.read;
    state.counters["best"] = measured.best();
  });
  add_benchmark("machine/flops", 1, [&suite](benchmark::State& state) {
    while (state.KeepRunning())
      state.SetIterationTime(slowest_seconds(suite.comm, [&] {
        state.counters["single"] = peak_flops<float>(suite);
        state.counters["double"] = peak_flops<double>(suite);
      }));
  });
}

}  // namespace cttk::perf
