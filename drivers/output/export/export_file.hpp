// What all exports share.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "core/parallel/errors.hpp"
#include "drivers/hdf5/file.hpp"
#include "drivers/output/store/atomic_file.hpp"
#include "drivers/output/store/solution_file.hpp"

namespace cttk {

inline void require_finite(const std::string& name, const std::vector<Real3>& points, const double* values) {
  const double* end = values + points.size();
  const double* bad = std::find_if(values, end, [](double value) { return !std::isfinite(value); });
  if (bad == end) return;
  const Real3& x = points[bad - values];
  throw BadInput(fmt::format("the variable {} is {} at ({}, {}, {})", name, *bad, x[0], x[1], x[2]));
}

// The most bytes in an HDF5 file of `numbers` doubles and `objects` arrays, groups and attributes. Throws
// BadInput if it cannot be written to `output`.
inline std::uint64_t export_bytes(const SolutionFile& source, const std::filesystem::path& output,
                                  double numbers, std::size_t objects) {
  std::error_code missing;
  if (std::filesystem::equivalent(source.path(), output, missing)) {
    throw BadInput(output.string() + ": the export would replace the solution itself");
  }
  const double bytes =
      numbers * sizeof(double) + static_cast<double>((objects + 16) * 3 * hdf5::array_alignment);
  if (bytes > 1e18)
    throw BadInput(output.string() + ": the export would pass the limit of 1e18 bytes on a file's size");
  return static_cast<std::uint64_t>(bytes);
}

}  // namespace cttk
