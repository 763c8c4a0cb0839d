#include <fmt/format.h>

#include <algorithm>

#include "drivers/input/sections/sections.hpp"

namespace cttk::input {
namespace {

// A region may reach the box through a periodic or reflective face too.
bool misses(const RefineRegion& region, const Domain& box) {
  double squared = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const double below = box.lower[axis] - region.center[axis], above = region.center[axis] - box.upper[axis];
    const double gap = std::max({below, above, 0.0});
    if (is_open(box.faces[axis][below > 0 ? 0 : 1])) squared += gap * gap;
  }
  return squared >= region.radius * region.radius;
}

}  // namespace

MeshInput read_mesh(const Section& mesh, const Box& box) {
  MeshInput input;
  const Entry levels = mesh.find("levels");
  const std::optional<int> given = levels.integer(0, max_levels);
  input.levels = given.value_or(0);
  for (const Section& table : mesh.sections("refine")) {
    const Entry level = table.require("level");
    RefineRegion region{table.get_three("center", {}).vector().value_or(Real3{}),
                        table.require("radius").positive().value_or(0),
                        level.integer(0, max_levels).value_or(0)};
    if (given && region.level > *given) {
      const std::string conflict = fmt::format("level {} is above mesh.levels = {}", region.level, *given);
      if (levels.from_command_line()) {
        level.warn(conflict + ", so the region stops there");
        region.level = *given;
        level.replace(std::int64_t{region.level});
      } else {
        level.refuse(conflict + "; raise mesh.levels, or leave it out");
      }
    }
    if (box && region.radius > 0 && misses(region, *box)) table.warn("this region lies outside the box");
    input.levels = std::max(input.levels, region.level);
    if (region.level > 0) input.regions.push_back(region);
  }
  const Entry filled = mesh.get("levels", std::int64_t{input.levels});
  input.follow_sources = mesh.get("follow_sources", true).flag().value_or(true);

  const std::int64_t longest = box ? std::max({box->cells[0], box->cells[1], box->cells[2]}) : 1;
  if ((longest << input.levels) > max_cells_per_axis) {
    filled.refuse(fmt::format("{} cells times 2^{} is beyond the limit of {} cells along an axis of a level",
                              longest, input.levels, max_cells_per_axis));
  }
  return input;
}

}  // namespace cttk::input
