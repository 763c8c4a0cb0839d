#include "drivers/run/convergence/study.hpp"

#include <algorithm>
#include <cmath>

#include "core/mesh/refinement.hpp"
#include "core/parallel/runtime.hpp"
#include "drivers/output/store/atomic_file.hpp"
#include "drivers/output/store/interpolator.hpp"
#include "drivers/output/store/stored_names.hpp"
#include "drivers/run/meshing/memory.hpp"
#include "drivers/run/meshing/mesh_plan.hpp"

namespace cttk {
namespace {

// In halves: 1, 3/2 and 2 where the blocks stay whole and even, else 1, 2 and 3.
std::array<int, 3> doubled_factors(const std::vector<Layout>& levels) {
  for (int axis = 0; axis < 3; ++axis) {
    if (levels[0].domain().cells[axis] % 2 != 0) return {2, 4, 6};
    for (std::size_t l = 1; l < levels.size(); ++l)
      if (levels[l].block_size()[axis] % 4 != 0) return {2, 4, 6};
  }
  return {2, 3, 4};
}

// The same number on each level, spread by an additive recurrence so that none lines up with the cells.
std::vector<Real3> probe_points(const std::vector<Layout>& levels) {
  constexpr int per_level = 400;
  constexpr Real3 irrational{0.8191725134, 0.6710436067, 0.5497004779};
  std::vector<Real3> points;
  for (const Layout& level : levels) {
    for (int n = 0; n < per_level; ++n) {
      const IndexBox box = level.box(static_cast<int>(long{n} * level.blocks() / per_level));
      Real3& x = points.emplace_back();
      for (int axis = 0; axis < 3; ++axis)
        x[axis] = level.domain().lower[axis] +
                  level.domain().spacing()[axis] *
                      (box.lower[axis] + box.size[axis] * std::fmod(0.5 + n * irrational[axis], 1));
    }
  }
  return points;
}

double distance(const std::vector<double>& a, const std::vector<double>& b) {
  double sum = 0;
  for (std::size_t n = 0; n < a.size(); ++n) sum += (a[n] - b[n]) * (a[n] - b[n]);
  return std::sqrt(sum / static_cast<double>(a.size()));
}

class Comparison {
 public:
  Comparison(ConvergenceStudy& study, const Resolutions& n, double noise)
      : study_(study), n_(n), noise_(noise) {}

  void add_value(const std::string& name, const std::array<double, 3>& values) {
    const Extrapolation limit = extrapolate(n_, values, study_.order, noise_ * std::abs(values[2]));
    study_.values.push_back({name, values, limit});
    if (!limit.convergent) doubt(name, limit.order);
  }

  void add_error(const std::string& name, const std::array<double, 3>& errors) {
    StudiedNorm& norm = study_.norms.emplace_back(StudiedNorm{name, {errors.begin(), errors.end()}, {}});
    if (errors[2] <= noise_) return;
    norm.order = std::log(errors[1] / errors[2]) / std::log(n_[2] / n_[1]);
    if (!(*norm.order > 0.75 * study_.order)) doubt(name, norm.order);
  }

  void add_field(const std::string& name, const std::array<std::vector<double>, 3>& samples) {
    const double size = distance(samples[2], std::vector<double>(samples[2].size()));
    const std::vector<double> changes{distance(samples[0], samples[1]), distance(samples[1], samples[2])};
    if (changes[1] <= noise_ * size) return;
    const std::optional<double> order = order_from_differences(n_, changes[0] / changes[1]);
    study_.norms.push_back({name, changes, order});
    if (!in_convergent_regime(order, study_.order)) doubt(name, order);
  }

 private:
  void doubt(const std::string& name, std::optional<double> order) {
    study_.warnings.push_back(
        fmt::format("the runs are not yet in the convergent regime for {}: {}; use more cells or levels "
                    "before trusting it",
                    name,
                    order ? fmt::format("its observed order is {:.2f}, not {}", *order, study_.order)
                          : "its changes show no order"));
  }

  ConvergenceStudy& study_;
  Resolutions n_;
  double noise_;
};

void compare_summaries(const std::array<Summary, 3>& runs, Comparison& comparison) {
  const auto across = [&](const auto& pick) {
    return std::array<double, 3>{pick(runs[0]), pick(runs[1]), pick(runs[2])};
  };
  if (runs[0].adm)
    comparison.add_value("adm.mass", across([](const Summary& s) { return s.adm.value().mass; }));
  for (std::size_t n = 0; n < runs[0].punctures.size(); ++n) {
    comparison.add_value(fmt::format("punctures.{}.mass", n),
                         across([&](const Summary& s) { return s.punctures[n].mass; }));
    if (runs[0].punctures[n].hole.bare_mass != runs[2].punctures[n].hole.bare_mass)
      comparison.add_value(fmt::format("punctures.{}.bare_mass", n),
                           across([&](const Summary& s) { return s.punctures[n].hole.bare_mass; }));
  }
  if (!runs[0].adm) comparison.add_value("K.mean", across([](const Summary& s) { return s.K.mean; }));
  comparison.add_error("constraints.hamiltonian",
                       across([](const Summary& s) { return s.constraints.total.hamiltonian; }));
  comparison.add_error("constraints.momentum",
                       across([](const Summary& s) { return s.constraints.total.momentum; }));
}

void compare_fields(const std::array<std::filesystem::path, 3>& solutions, const std::vector<Real3>& points,
                    Comparison& comparison) {
  const std::vector<std::pair<std::string, std::vector<std::string>>> groups{
      {"psi", {"u"}}, {"K", {"K"}}, {"Abar", abar_names()}};
  for (const auto& [name, fields] : groups) {
    std::array<std::vector<double>, 3> samples;
    for (int run = 0; run < 3; ++run) {
      const SolutionFile file(solutions[run]);
      samples[run].resize(points.size() * fields.size());
      Interpolator(file, fields).evaluate(points.data(), points.size(), samples[run].data());
    }
    comparison.add_field(name, samples);
  }
}

}  // namespace

ConvergenceStudy study_convergence(const std::function<RunFile(const std::vector<std::string>&)>& read_run,
                                   MPI_Comm parent, const SolveOptions& options) {
  const Communicator comm(parent);
  const RunFile base = read_run({});
  Report quiet;
  const std::vector<Layout> levels = plan_mesh(base, comm, quiet);
  const std::array<int, 3> factors = doubled_factors(levels);
  const int workers = static_cast<int>(comm.max(host_threads())) * comm.size();
  require_memory(base, with_resolution(levels, factors[2], 2, workers), comm);

  ConvergenceStudy study;
  study.order = base.solver.order;
  std::array<Summary, 3> runs;
  std::array<std::filesystem::path, 3> solutions;
  for (int n = 0; n < 3; ++n) {
    SolveOptions one = options;
    one.mesh = with_resolution(levels, factors[n], 2, workers);
    one.output /= std::array{"low", "medium", "high"}[n];
    const Int3 cells = study.cells[n] = one.mesh[0].domain().cells;
    runs[n] = solve_run(read_run({fmt::format("domain.cells=[{},{},{}]", cells[0], cells[1], cells[2])}),
                        parent, one);
    solutions[n] = one.output / "solution.h5";
  }

  comm.agree([&] {
    if (comm.rank() != 0) return;
    Comparison comparison(study, {1.0 * factors[0], 1.0 * factors[1], 1.0 * factors[2]},
                          3 * base.solver.tolerance + 1e-13);
    compare_summaries(runs, comparison);
    compare_fields(solutions, probe_points(levels), comparison);
    write_text_atomically(options.output / "converge.json", study_json(study));
  });
  return study;
}

}  // namespace cttk
