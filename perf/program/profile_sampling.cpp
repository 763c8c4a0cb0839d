// The time to put a profile on the mesh, its checks included, over that of filling the field with a number.
#include "drivers/free_data/matter/kinds.hpp"
#include "drivers/run/meshing/mesh_plan.hpp"
#include "kernels/vector/pointwise.hpp"
#include "perf/program/suite.hpp"

namespace cttk::perf {
namespace {

constexpr int sampling_runs = 3;

enum class Sampled { field, potential, density, conformal_factor };

void time_sampling(const Suite& suite, const std::string& file, std::vector<std::string> settings,
                   Sampled what, benchmark::State& state) {
  settings.push_back("domain.cells=" + std::to_string(suite.settings.cells));
  const RunFile run = read_run_file(CTTK_PERF_CASES "/" + file, settings);
  const Discretisation grid({covering_level(run, run.domain, suite.comm)}, suite.comm, far_field_centre(run),
                            run.solver.order);
  const MeshField<double> field = grid.ghosted_field("sampled");
  Sources sources(grid.mesh(), 1, run.solver.matter_scaling);
  Report report;

  double filling = HUGE_VAL;
  const MeshField<double> one = grid.mesh().uniform(1);
  const auto fill = [&] { assign(field[0].extent(), field[0].cells(), 0, one[0].cells(), 1); };
  for (int n = 0; n < sampling_runs; ++n) filling = std::min(filling, slowest_seconds(suite.comm, fill));

  const double seconds = fastest_seconds(state, suite.comm, [&] {
    if (what == Sampled::potential)
      return add_potential(grid, run.matter.potential.value(), {{"phi", even_parity, field, field}}, sources);
    const Input& input = what == Sampled::field     ? run.matter.scalars[0].value
                         : what == Sampled::density ? run.matter.fluid.value().density
                                                    : run.solver.conformal_factor;
    sample(grid, input, even_parity, field, report);
  });
  state.counters["seconds"] = seconds;
  state.counters["over_filling"] = seconds / filling;
}

}  // namespace

void add_profile_sampling(const Suite& suite) {
  const auto add = [&suite](const char* name, const char* file, const std::vector<std::string>& settings,
                            Sampled what) {
    add_benchmark(std::string("profiles/") + name, sampling_runs, [=, &suite](benchmark::State& state) {
      time_sampling(suite, file, settings, what, state);
    });
  };
  const std::string value = "matter.fields.phi.value=";
  const std::string open = "domain.boundary=asymptotic", hybrid = "solver.method=hybrid";
  add("waves", "cosmology.toml", {}, Sampled::field);
  add("potential", "cosmology.toml", {}, Sampled::potential);
  add("cloud", "cosmology.toml", {open, hybrid, value + "'1e-4 * (x^2 - y^2) * exp(-r^2 / 64^2)'"},
      Sampled::field);
  add("table", "cosmology.toml", {open, hybrid, value + "{table = 'cloud.txt'}"}, Sampled::field);
  const std::vector<std::string> near{"domain.lower=[-40, -40, 0]", "domain.upper=[40, 40, 80]"};
  add("star_density", "stars.toml", near, Sampled::density);
  add("star_psi", "stars.toml", near, Sampled::conformal_factor);
}

}  // namespace cttk::perf
