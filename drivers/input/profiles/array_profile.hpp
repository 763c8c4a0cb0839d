#pragma once

#include <filesystem>

#include "core/mesh/domain.hpp"
#include "drivers/input/profiles/profile.hpp"

namespace cttk {

enum class Centering { cell, vertex };

struct ArraySpec {
  std::filesystem::path file;
  std::string dataset;
  Centering centering = Centering::cell;
  Int3 axes{0, 1, 2};  // the axis along which each index runs, the slowest index first
  Real3 lower{};       // of the region that the array spans
  Real3 upper{};
  std::optional<Int3> shape;  // in the order of the indices; without it, the shape must suit the region
};

// The file's attribute "axis_order", which a uniform export has. Nothing if there is none to be read.
std::optional<std::string> stated_axis_order(const std::filesystem::path& file);

// What the file's attributes say that `spec` contradicts or leaves out, each with its cure.
std::vector<std::string> unheeded_attributes(const ArraySpec& spec, bool region_given, bool centering_given);

// The axes along which a periodic array of cells looks like one of vertices whose first plane comes again at
// the end, as from an inclusive linspace.
std::string axes_with_repeated_plane(const ArraySpec& spec, const Domain& domain);

// A three-dimensional HDF5 dataset, interpolated through `stencil` values along each axis.
// Throws BadInput, with the file and the place, for a wrong shape; fill() does so too for a NaN.
std::shared_ptr<const Profile> array_profile(const ArraySpec& spec, const Domain& domain, int stencil);

}  // namespace cttk
