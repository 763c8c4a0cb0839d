#include "drivers/run/files/checkpoint.hpp"
#include "drivers/output/store/level_reader.hpp"

#include <cmath>

#include "core/parallel/errors.hpp"
#include "drivers/output/store/interpolator.hpp"
#include "drivers/run/files/field_writer.hpp"

namespace cttk {
namespace {

// Beyond the open faces of a smaller box, the guess is the value on the face.
std::vector<Real3> points_within(const PointGrid& grid, const Domain& domain) {
  std::array<std::vector<double>, 3> axes = grid.axes;
  for (int axis = 0; axis < 3; ++axis) {
    if (!domain.open(axis)) continue;
    const int mirror = domain.mirror_side(axis);
    const double lowest = domain.lower[axis] - (mirror == 0 ? domain.length(axis) : 0);
    const double highest = domain.upper[axis] + (mirror == 1 ? domain.length(axis) : 0);
    for (double& x : axes[axis]) x = std::clamp(x, lowest, highest);
  }
  std::vector<Real3> points;
  points.reserve(grid.size());
  for (const double z : axes[2])
    for (const double y : axes[1])
      for (const double x : axes[0]) points.push_back({x, y, z});
  return points;
}

// A reader for each level if the file has the mesh's levels and all their cells, in any blocks; else none.
std::vector<LevelReader> readers_of_same_mesh(const SolutionFile& file, const Mesh& mesh) {
  const Domain& stored = file.header().domain;
  const Domain& domain = mesh.domain();
  if (stored.lower != domain.lower || stored.upper != domain.upper || stored.cells != domain.cells ||
      file.header().level_count() != mesh.levels())
    return {};
  std::vector<LevelReader> readers;
  bool covered = true;
  for (int l = 0; l < mesh.levels(); ++l) {
    const LevelReader& reader = readers.emplace_back(file, l);
    for (int block = 0; block < mesh[l].blocks(); ++block)
      covered = covered && reader.covers(mesh[l].box(block).lower, mesh[l].box(block).size);
  }
  if (mesh.comm().min(covered ? 1 : 0) == 0) readers.clear();
  return readers;
}

void load_unknowns(const SolutionFile& file, const std::filesystem::path& path, const State& state,
                   const Report& report) {
  const Mesh& mesh = state.grid.mesh();
  const std::vector<LevelReader> readers = readers_of_same_mesh(file, mesh);
  if (readers.empty()) report.progress(fmt::format("interpolating {}, whose mesh is another", path.string()));
  for (int c = 0; c < state.components(); ++c) {
    if (!file.has(state.names[c])) {
      report.progress(fmt::format("{} has no {}, which starts afresh", path.string(), state.names[c]));
      continue;
    }
    std::optional<Interpolator> interpolator;
    if (readers.empty()) mesh.comm().agree([&] { interpolator.emplace(file, std::vector{state.names[c]}); });
    fill_from_host(mesh, part(state.unknowns, c), [&](int l, int block) {
      const PointGrid centres = cell_centres(mesh[l], block);
      std::vector<double> values(centres.size());
      if (interpolator) {
        const std::vector<Real3> points = points_within(centres, file.header().domain);
        interpolator->evaluate(points.data(), points.size(), values.data());
      } else {
        const IndexBox box = mesh[l].box(block);
        readers[l].read(file.values(l, state.names[c]), state.parities[c], box.lower, box.size,
                        values.data());
      }
      require_finite(values, centres, path.string());
      return values;
    });
    file.release_pages();
  }
}

void take_bare_masses(const SolutionHeader& header, State& state) {
  bool changed = false;
  for (std::size_t n = 0; n < std::min(state.holes.size(), header.punctures.size()); ++n) {
    const PunctureInput& input = state.run.punctures[n];
    const Puncture& stored = header.punctures[n];
    if (!input.target_mass || stored.position != input.hole.position) continue;
    if (input.kerr && squared(stored.bare_mass) <= length(input.hole.spin)) continue;
    state.holes[n].bare_mass = stored.bare_mass;
    changed = true;
  }
  if (changed) state.replace_holes();
}

}  // namespace

void save_checkpoint(const State& state, int iterations, const std::filesystem::path& path) {
  SolutionHeader header = header_of(state);
  header.converged = false;
  header.solver_state["iterations"] = {static_cast<double>(iterations)};
  FieldWriter writer(state, path, header);
  writer.write(state.names, state.unknowns);
  writer.commit();
}

int load_guess(const std::filesystem::path& path, State& state, Report& report) {
  std::optional<SolutionFile> opened;
  state.grid.comm().agree([&] { opened.emplace(path); });
  const SolutionFile& file = opened.value();
  const SolutionHeader& header = file.header();

  state.take_guess([&] { load_unknowns(file, path, state, report); });
  take_bare_masses(header, state);

  const auto iterations = header.solver_state.find("iterations");
  if (iterations == header.solver_state.end() || iterations->second.empty()) return 0;
  return static_cast<int>(std::fmin(std::fmax(iterations->second[0], 0), 1e9));
}

}  // namespace cttk
