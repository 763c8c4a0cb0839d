// Everything in a GRChombo checkpoint but the variables' values.
#pragma once

#include <filesystem>

#include "drivers/output/export/grchombo_mesh.hpp"
#include "drivers/output/export/grchombo_variables.hpp"

namespace cttk {

struct GrchomboLayout {
  // Throws BadInput for options that do not suit the solution.
  GrchomboLayout(const SolutionHeader& header, const GrchomboOptions& options);

  int level_count() const { return static_cast<int>(mesh.levels.size()); }

  // Where each box starts in its level's values, and where the last one ends. A box is
  // [component][z][y][x], with its ghosts.
  std::vector<long long> offsets(int level) const;

  // Returns the byte at which each level's values are to go.
  std::vector<std::uint64_t> write(const std::filesystem::path& path, std::uint64_t bytes) const;

  Domain domain;
  std::vector<GrchomboVariable> variables;
  GrchomboMesh mesh;
  int ghosts;
};

}  // namespace cttk
