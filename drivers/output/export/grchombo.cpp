#include "drivers/output/export/grchombo.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "drivers/hdf5/attribute.hpp"
#include "drivers/hdf5/chombo_types.hpp"
#include "drivers/hdf5/dataset.hpp"
#include "drivers/output/export/export_file.hpp"
#include "drivers/output/export/grchombo_mesh.hpp"
#include "drivers/output/export/grchombo_variables.hpp"
#include "drivers/output/export/sampler.hpp"

namespace cttk {
namespace {

using namespace hdf5;

class Checkpoint {
 public:
  Checkpoint(const Sampler& sampler, const GrchomboOptions& options)
      : sampler_(sampler),
        header_(sampler.file().header()),
        variables_(grchombo_variables(header_, options.variables)),
        mesh_(grchombo_mesh(header_, options)),
        ghosts_(options.ghosts) {
    if (ghosts_ < 0 || ghosts_ > 6) throw BadInput("the number of ghost layers must be from 0 to 6");
  }

  void write(const std::filesystem::path& output) const {
    double numbers = 0;
    for (const auto& boxes : mesh_.levels) {
      numbers += static_cast<double>(offsets(boxes).back()) + 5 * static_cast<double>(boxes.size());
    }
    write_export(sampler_.file(), output, numbers, variables_.size() + 8 * mesh_.levels.size(),
                 [&](hid_t file) {
                   write_root(file);
                   for (int level = 0; level < level_count(); ++level) write_level(file, level);
                 });
  }

 private:
  int level_count() const { return static_cast<int>(mesh_.levels.size()); }

  // Where each box starts in its level's data, and where the last one ends.
  std::vector<long long> offsets(const std::vector<CellBox>& boxes) const {
    std::vector<long long> starts{0};
    for (const CellBox& box : boxes) {
      starts.push_back(starts.back() +
                       volume(box.grown(ghosts_).size()) * static_cast<long long>(variables_.size()));
    }
    return starts;
  }

  void write_root(hid_t file) const {
    write_attribute(file, "max_level", level_count() - 1);
    write_attribute(file, "num_levels", level_count());
    write_attribute(file, "iteration", 0);
    write_attribute(file, "time", 0.0);
    for (int level = 0; level < level_count(); ++level) {
      write_attribute(file, fmt::format("regrid_interval_{}", level), 1);
      write_attribute(file, fmt::format("steps_since_regrid_{}", level), 0);
    }
    write_attribute(file, "num_components", static_cast<int>(variables_.size()));
    for (std::size_t v = 0; v < variables_.size(); ++v) {
      write_fixed_text_attribute(file, fmt::format("component_{}", v), variables_[v].name);
    }
    const Handle global = create_group(file, "Chombo_global");
    write_attribute(global, "SpaceDim", 3);
    write_attribute(global, "testReal", 0.0);
  }

  void write_level(hid_t file, int level) const {
    const Domain domain = header_.domain.refined(level);
    const Handle box_type = chombo_box_type();
    const Handle group = create_group(file, fmt::format("level_{}", level));
    write_attribute(group, "ref_ratio", 2);
    write_attribute(group, "tag_buffer_size", 3);
    write_attribute(group, "dx", domain.spacing()[0]);
    write_attribute(group, "dt", 0.25 * domain.spacing()[0]);
    write_attribute(group, "time", 0.0);
    const CellBox whole{{0, 0, 0}, domain.cells - Int3{1, 1, 1}};
    write_typed_attribute(group, "prob_domain", box_type, &whole);
    for (int axis = 0; axis < 3; ++axis) {
      write_attribute(group, fmt::format("is_periodic_{}", axis), domain.periodic(axis) ? 1 : 0);
    }

    const Handle attributes = create_group(group, "data_attributes");
    const Handle vector_type = chombo_vector_type();
    const Int3 ghosts{ghosts_, ghosts_, ghosts_};
    write_attribute(attributes, "comps", static_cast<int>(variables_.size()));
    write_typed_attribute(attributes, "ghost", vector_type, &ghosts);
    write_typed_attribute(attributes, "outputGhost", vector_type, &ghosts);
    write_fixed_text_attribute(attributes, "objectType", "FArrayBox");

    const std::vector<CellBox>& boxes = mesh_.levels[level];
    const Dataset box_list = Dataset::create(group, "boxes", box_type, {boxes.size()});
    box_list.write(box_list.whole(), box_type, boxes.data());
    write_dataset(group, "Processors", {boxes.size()}, std::vector<int>(boxes.size()).data());
    const std::vector<long long> starts = offsets(boxes);
    write_dataset(group, "data:offsets=0", {starts.size()}, starts.data());
    const Dataset data =
        Dataset::create<double>(group, "data:datatype=0", {static_cast<hsize_t>(starts.back())});
    for (std::size_t b = 0; b < boxes.size(); ++b) write_box(data, starts[b], level, boxes[b].grown(ghosts_));
  }

  // A box is [component][z][y][x]. It goes out a few planes at a time.
  void write_box(const Dataset& data, hsize_t start, int level, const CellBox& box) const {
    const Int3 size = box.size();
    const long plane = long{size[0]} * size[1];
    const int planes = static_cast<int>(std::max(1L, 16384 / plane));
    std::vector<double> values;
    for (int k = 0; k < size[2]; k += planes) {
      CellBox part = box;
      part.first[2] += k;
      part.last[2] = std::min(box.last[2], part.first[2] + planes - 1);
      const std::vector<Real3> points = centres(level, part);
      const std::vector<double> samples = sampler_.evaluate_columns(points, {level, true});
      std::vector<const double*> columns;
      for (std::size_t n = 0; n < samples.size(); n += points.size()) columns.push_back(&samples[n]);

      values.resize(points.size());
      for (std::size_t v = 0; v < variables_.size(); ++v) {
        variables_[v].formula.evaluate(columns, points.size(), values.data());
        require_finite(variables_[v].name, points, values.data());
        data.write({{start + v * volume(size) + k * plane}, {points.size()}}, values.data());
      }
    }
    sampler_.file().release_pages();
  }

  std::vector<Real3> centres(int level, const CellBox& box) const {
    const Real3 spacing = header_.domain.refined(level).spacing();
    std::vector<Real3> points;
    points.reserve(volume(box.size()));
    for (int k = box.first[2]; k <= box.last[2]; ++k) {
      for (int j = box.first[1]; j <= box.last[1]; ++j) {
        for (int i = box.first[0]; i <= box.last[0]; ++i) {
          points.push_back(header_.domain.lower + spacing * Real3{i + 0.5, j + 0.5, k + 0.5});
        }
      }
    }
    return points;
  }

  const Sampler& sampler_;
  const SolutionHeader& header_;
  std::vector<GrchomboVariable> variables_;
  GrchomboMesh mesh_;
  int ghosts_;
};

}  // namespace

void export_grchombo(const std::filesystem::path& solution, const std::filesystem::path& output,
                     const GrchomboOptions& options) {
  const Sampler sampler(solution, Curvature::Abar);
  Checkpoint(sampler, options).write(output);
}

}  // namespace cttk
