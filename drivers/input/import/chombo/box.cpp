#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "drivers/input/import/chombo/tables.hpp"
#include "drivers/input/run_file.hpp"

namespace cttk::grtresna {

Domain read_box(ChomboParameters& file, Dialect dialect) {
  Domain box;
  box.cells = file.integers("N", std::nullopt, 1, max_cells_per_axis);
  const double side = file.real("L", std::nullopt);
  if (side <= 0) file.refuse("L", "must be positive");
  const Int3 periodic = file.integers("is_periodic", std::nullopt, 0, 1);
  const std::array<Int3, 2> reflects{file.integers("lo_boundary", 0, 0, 1),
                                     file.integers("hi_boundary", 0, 0, 1)};
  const int side_cells =
      dialect == Dialect::early ? box.cells[0] : std::max({box.cells[0], box.cells[1], box.cells[2]});
  for (int axis = 0; axis < 3; ++axis) {
    std::array<Face, 2>& faces = box.faces[axis];
    for (int end = 0; end < 2; ++end) {
      faces[end] = reflects[end][axis] == 1 ? Face::reflective : Face::extrapolating;
      if (periodic[axis] == 1) faces[end] = Face::periodic;
    }
    const double length = box.cells[axis] == side_cells ? side : side / side_cells * box.cells[axis];
    box.upper[axis] = faces[0] == Face::reflective ? length : (faces[1] == Face::reflective ? 0 : length / 2);
    box.lower[axis] = box.upper[axis] - length;
  }
  return box;
}

std::string domain_table(ChomboParameters& file, Dialect dialect, const Domain& box) {
  std::string boundary, remarks;
  const double longest = std::max({box.length(0), box.length(1), box.length(2)});
  for (int axis = 0; axis < 3; ++axis) {
    const char name = "xyz"[axis];
    if (box.periodic(axis)) boundary += fmt::format(", {} = \"periodic\"", name);
    if (box.faces[axis][0] == Face::reflective) boundary += fmt::format(", {}_lower = \"reflective\"", name);
    if (box.faces[axis][1] == Face::reflective) boundary += fmt::format(", {}_upper = \"reflective\"", name);
    const double shift = -box.lower[axis] * (longest / box.length(axis) - 1);
    if (shift == 0 || dialect == Dialect::early) continue;
    const std::string remark =
        fmt::format("GRTresna places the origin by the longest side, at what is {} = {} here", name, shift);
    remarks += "# Mind that " + remark + ".\n";
    file.warn("N", remark + "; the holes and profiles keep their places about the origin, not in the box");
  }
  boundary = boundary.empty() ? "\"extrapolating\"" : "{ default = \"extrapolating\"" + boundary + " }";
  if (box.periodic(0) && box.periodic(1) && box.periodic(2)) boundary = "\"periodic\"";
  return fmt::format(
      "\n[domain]\n{}lower = {}  # N, L\nupper = {}\ncells = [{}]\n"
      "boundary = {}  # is_periodic, lo_boundary, hi_boundary\n",
      remarks, input::toml_vector(box.lower), input::toml_vector(box.upper), fmt::join(box.cells.v, ", "),
      boundary);
}

std::string mesh_table(ChomboParameters& file) {
  const int levels = file.integer("max_level", 0, 0, max_levels);
  const double radius = file.real("regrid_radius", 0);
  std::string text = fmt::format("\n[mesh]\nlevels = {}  # max_level\n", levels);
  if (levels > 0 && radius > 0) {
    return text + fmt::format(
                      "follow_sources = false  # as in GRTresna when there is a radius\n\n[[mesh.refine]]\n"
                      "center = [0, 0, 0]\nradius = {}  # regrid_radius\nlevel = {}\n",
                      input::toml_number(radius), levels);
  }
  return file.has("regrid_radius") ? text + "# No effect: regrid_radius (there is nothing for it to refine)\n"
                                   : text;
}

}  // namespace cttk::grtresna
