// The ADM variables and the matter on a uniform grid, in plain HDF5. docs/export.md describes it.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "kernels/base/vec3.hpp"

namespace cttk {

struct UniformOptions {
  // The solution's box by default. The grid may reach through periodic and reflective faces.
  std::optional<Real3> lower;
  std::optional<Real3> upper;
  std::optional<Int3> cells;           // by default, as wide as those of the coarsest level
  bool vertex_centred = false;         // cells + 1 points a side, from face to face
  std::vector<std::string> variables;  // columns of `cttk sample`; if empty, all
};

// Streams row by row, and makes no MPI call. Throws BadInput for a bad solution or options.
void export_uniform(const std::filesystem::path& solution, const std::filesystem::path& output,
                    const UniformOptions& options = {});

}  // namespace cttk
