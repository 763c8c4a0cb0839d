#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "drivers/output/export/grchombo.hpp"
#include "drivers/output/export/grchombo_mesh.hpp"
#include "drivers/output/export/grchombo_variables.hpp"
#include "drivers/output/store/solution_file.hpp"

namespace cttk {
namespace {

// GRChombo ignores the code of a periodic face. 1 is its Sommerfeld condition.
int boundary_code(Face face) {
  if (face == Face::periodic) return 0;
  if (face == Face::asymptotic) return 1;
  return face == Face::reflective ? 2 : 3;
}

// GRChombo counts: even; odd in x, y, z; in xy, yz, xz; in xyz.
int parity_code(const Parity& parity) {
  constexpr std::array<int, 8> by_odd_axes{0, 1, 2, 4, 3, 6, 5, 7};
  return by_odd_axes[(parity[0] < 0 ? 1 : 0) + (parity[1] < 0 ? 2 : 0) + (parity[2] < 0 ? 4 : 0)];
}

template <class Value>
std::string by_axis(const char* key, const Value& value) {
  return fmt::format("{} = {} {} {}\n", key, value(0), value(1), value(2));
}

std::string mesh_lines(const Domain& domain, const GrchomboMesh& mesh, int ghosts) {
  std::string text;
  if (mesh.block_factor < 4) {
    text += "# Warning: GRChombo refuses a block factor below 4. Solve with cells that are multiples of 8.\n";
  }
  for (int axis = 0; axis < 3; ++axis) text += fmt::format("N{} = {}\n", axis + 1, domain.cells[axis]);
  text += fmt::format("L = {}\n", std::max({domain.length(0), domain.length(1), domain.length(2)}));
  // GRChombo's coordinates start at the box's corner.
  text += by_axis("center", [&](int axis) { return 0 - domain.lower[axis]; });
  text += fmt::format("max_level = {}\n", mesh.levels.size() - 1);
  text += fmt::format("regrid_interval = {}\n", fmt::join(std::vector<int>(mesh.levels.size()), " "));
  text += fmt::format("min_box_size = {}\nmax_box_size = {}\n", mesh.block_factor, mesh.max_box_size);
  if (ghosts > 3) text += fmt::format("num_ghosts = {}\n", ghosts);
  return text;
}

std::string boundary_lines(const Domain& domain, const std::vector<GrchomboVariable>& variables) {
  std::string text = by_axis("isPeriodic", [&](int axis) { return domain.periodic(axis) ? 1 : 0; });
  text += by_axis("lo_boundary", [&](int axis) { return boundary_code(domain.faces[axis][0]); });
  text += by_axis("hi_boundary", [&](int axis) { return boundary_code(domain.faces[axis][1]); });

  std::vector<int> parities;
  std::vector<std::string> ones;
  for (const GrchomboVariable& variable : variables) {
    parities.push_back(parity_code(variable.parity));
    for (const char* name : {"chi", "h11", "h22", "h33", "lapse"}) {
      if (variable.name == name) ones.emplace_back(name);
    }
  }
  text += fmt::format("vars_parity = {}\n", fmt::join(parities, " "));
  if (!domain.closed() && !ones.empty()) {
    text += fmt::format("num_nonzero_asymptotic_vars = {}\nnonzero_asymptotic_vars = {}\n", ones.size(),
                        fmt::join(ones, " "));
    text += fmt::format("nonzero_asymptotic_values = {}\n", fmt::join(std::vector<int>(ones.size(), 1), " "));
  }
  return text;
}

}  // namespace

std::string grchombo_parameters(const std::filesystem::path& solution, const std::filesystem::path& output,
                                const GrchomboOptions& options) {
  const SolutionFile file(solution);
  const SolutionHeader& header = file.header();
  return fmt::format("restart_file = \"{}\"\n{}{}G_Newton = {}\n", std::filesystem::absolute(output).string(),
                     mesh_lines(header.domain, grchombo_mesh(header, options), options.ghosts),
                     boundary_lines(header.domain, grchombo_variables(header, options.variables)),
                     header.newton_constant);
}

}  // namespace cttk
