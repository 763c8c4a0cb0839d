// Anderson's two passes on three components, fused and as chains of BLAS calls. Both forms are charged the
// bytes that the work needs. The chains get arrays without ghosts, which is to their advantage.
#include "kernels/vector/anderson_kernels.hpp"

#include <KokkosBlas1_axpby.hpp>
#include <KokkosBlas1_dot.hpp>

#include "perf/program/kernel_run.hpp"

namespace cttk::perf {
namespace {

constexpr float step_damping = 0.85F;
constexpr float step_weight = 0.125F;
constexpr Cost products_cost{3 * 4 * (anderson_depth + 1), 3 * 2 * (anderson_depth + 1)};
// Reads f, x and the differences; writes x, the newest difference and the next one.
constexpr Cost step_cost{3 * (4 + 8 + 4 * anderson_depth + 8 + 4 + 4), 3 * (2 * anderson_depth + 3)};

template <int N>
struct Vectors {
  Vectors(const Level& level, int ghosts) {
    for (int j = 0; j < N; ++j) {
      fields[j] = filled<float>(level, 3, ghosts, 1);
      history.vectors[j] = fields[j].cells();
    }
  }

  const DeviceArray<float>& operator[](int j) const { return fields[j].storage(); }

  std::array<Field<float>, N> fields;
  History<N> history{};
};

void time_products(const KernelRun& run) {
  const Vectors<anderson_depth + 1> corrections(run.level(), 1);
  run.time(products_cost, [&] { history_products(run.level().extent(3), corrections.history); });
}

void time_products_by_blas(const KernelRun& run) {
  const Vectors<anderson_depth + 1> corrections(run.level(), 0);
  run.time(products_cost, [&] {
    for (int j = 0; j <= anderson_depth; ++j)
      benchmark::DoNotOptimize(KokkosBlas::dot(corrections[0], corrections[j]));
  });
}

void time_step(const KernelRun& run) {
  const Vectors<anderson_depth> differences(run.level(), 0);
  const Field<float> f = filled<float>(run.level(), 3, 1, 1);
  const Field<double> x = filled<double>(run.level(), 3, 2, 1);
  Sums<anderson_depth> gamma{};
  for (double& value : gamma.v) value = -step_weight;
  run.time(step_cost, [&] {
    anderson_step(x.extent(), step_damping, f.cells(), differences.history, gamma,
                  differences.fields.back().cells(), x.cells());
  });
}

void time_step_by_blas(const KernelRun& run) {
  const Vectors<anderson_depth> differences(run.level(), 0);
  const DeviceArray<float> f = filled<float>(run.level(), 3, 0, 1).storage();
  const DeviceArray<double> x = filled<double>(run.level(), 3, 0, 1).storage();
  const DeviceArray<float>& next = differences[anderson_depth - 1];
  run.time(step_cost, [&] {
    KokkosBlas::axpby(step_damping, f, 1.0F, differences[0]);
    for (int j = 0; j + 1 < anderson_depth; ++j)
      KokkosBlas::axpby(step_weight, differences[j], j == 0 ? step_weight : 1.0F, next);
    KokkosBlas::axpby(step_damping, f, 1.0, x);
    KokkosBlas::axpby(1.0F, next, 1.0, x);
  });
}

}  // namespace

void add_anderson_kernels(const Suite& suite) {
  add_kernel(suite, "anderson_products", time_products);
  add_covering_kernel(suite, "anderson_products_blas", time_products_by_blas);
  add_kernel(suite, "anderson_step", time_step);
  add_covering_kernel(suite, "anderson_step_blas", time_step_by_blas);
}

}  // namespace cttk::perf
