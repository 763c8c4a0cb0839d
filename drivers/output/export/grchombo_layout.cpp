#include "drivers/output/export/grchombo_layout.hpp"

#include <fmt/format.h>

#include "core/parallel/errors.hpp"
#include "drivers/hdf5/attribute.hpp"
#include "drivers/hdf5/dataset.hpp"
#include "drivers/hdf5/file.hpp"

namespace cttk {
namespace {

using namespace hdf5;

void write_root(hid_t file, const GrchomboLayout& layout) {
  write_attribute(file, "max_level", layout.level_count() - 1);
  write_attribute(file, "num_levels", layout.level_count());
  write_attribute(file, "iteration", 0);
  write_attribute(file, "time", 0.0);
  for (int level = 0; level < layout.level_count(); ++level) {
    write_attribute(file, fmt::format("regrid_interval_{}", level), 1);
    write_attribute(file, fmt::format("steps_since_regrid_{}", level), 0);
  }
  write_attribute(file, "num_components", static_cast<int>(layout.variables.size()));
  for (std::size_t v = 0; v < layout.variables.size(); ++v) {
    write_fixed_text_attribute(file, fmt::format("component_{}", v), layout.variables[v].name);
  }
  const Handle global = create_group(file, "Chombo_global");
  write_attribute(global, "SpaceDim", 3);
  write_attribute(global, "testReal", 0.0);
}

std::uint64_t write_level(hid_t file, const GrchomboLayout& layout, int level) {
  const Domain domain = layout.domain.refined(level);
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
  const Int3 ghosts{layout.ghosts, layout.ghosts, layout.ghosts};
  write_attribute(attributes, "comps", static_cast<int>(layout.variables.size()));
  write_typed_attribute(attributes, "ghost", vector_type, &ghosts);
  write_typed_attribute(attributes, "outputGhost", vector_type, &ghosts);
  write_fixed_text_attribute(attributes, "objectType", "FArrayBox");

  const std::vector<CellBox>& boxes = layout.mesh.levels[level];
  const Dataset box_list = Dataset::create(group, "boxes", box_type, {boxes.size()});
  box_list.write(box_list.whole(), box_type, boxes.data());
  write_dataset(group, "Processors", {boxes.size()}, std::vector<int>(boxes.size()).data());
  const std::vector<long long> starts = layout.offsets(level);
  write_dataset(group, "data:offsets=0", {starts.size()}, starts.data());
  const Dataset data =
      Dataset::create<double>(group, "data:datatype=0", {static_cast<hsize_t>(starts.back())});
  return data.offset_of_doubles().value();
}

}  // namespace

GrchomboLayout::GrchomboLayout(const SolutionHeader& header, const GrchomboOptions& options)
    : domain(header.domain),
      variables(grchombo_variables(header, options.variables)),
      mesh(grchombo_mesh(header, options)),
      ghosts(options.ghosts) {
  if (ghosts < 0 || ghosts > 6) throw BadInput("the number of ghost layers must be from 0 to 6");
}

std::vector<long long> GrchomboLayout::offsets(int level) const {
  std::vector<long long> starts{0};
  for (const CellBox& box : mesh.levels[level])
    starts.push_back(starts.back() +
                     volume(box.grown(ghosts).size()) * static_cast<long long>(variables.size()));
  return starts;
}

std::vector<std::uint64_t> GrchomboLayout::write(const std::filesystem::path& path,
                                                 std::uint64_t bytes) const {
  Handle file = create_file(path, bytes);
  write_root(file, *this);
  std::vector<std::uint64_t> starts(level_count());
  for (int level = 0; level < level_count(); ++level) starts[level] = write_level(file, *this, level);
  file.close();
  return starts;
}

}  // namespace cttk
