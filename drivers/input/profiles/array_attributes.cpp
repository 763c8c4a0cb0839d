// What an array's file says of it. A file that cannot be read says nothing: array_profile() names its fault.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "drivers/hdf5/attribute.hpp"
#include "drivers/hdf5/dataset.hpp"
#include "drivers/hdf5/file.hpp"
#include "drivers/input/profiles/array_profile.hpp"

namespace cttk {
namespace {

// As a uniform export states it.
std::string other_region(hid_t file, const ArraySpec& spec) {
  const auto lower = hdf5::read_triple_attribute<double>(file, "lower");
  const auto upper = hdf5::read_triple_attribute<double>(file, "upper");
  for (int axis = 0; axis < 3; ++axis) {
    const double gap = std::abs(lower[axis] - spec.lower[axis]) + std::abs(upper[axis] - spec.upper[axis]);
    if (gap <= 1e-6 * (spec.upper[axis] - spec.lower[axis])) continue;
    return fmt::format(
        "the file says that the array spans [{}] to [{}], but it is laid over the box; give `lower` and "
        "`upper`",
        fmt::join(lower.v, ", "), fmt::join(upper.v, ", "));
  }
  return "";
}

// NetCDF packs real numbers into short integers.
std::string packing(hid_t file, const ArraySpec& spec) {
  const hdf5::Dataset dataset = hdf5::Dataset::open(file, spec.dataset);
  const auto stated = [&](const char* name, double otherwise) {
    return hdf5::has_attribute(dataset.id(), name) ? hdf5::read_attribute<double>(dataset.id(), name)
                                                   : otherwise;
  };
  // A cosmologist's scale_factor comes without an add_offset.
  if (!hdf5::has_attribute(dataset.id(), "add_offset")) return "";
  const double scale = stated("scale_factor", 1), offset = stated("add_offset", 0);
  if (scale == 1 && offset == 0) return "";
  return fmt::format(
      "the values are used as they are stored, without the dataset's scale_factor and add_offset; under a "
      "name in [profiles], they unpack as {} * NAME + {}",
      scale, offset);
}

}  // namespace

std::optional<std::string> stated_axis_order(const std::filesystem::path& file) {
  try {
    return hdf5::read_text_attribute(hdf5::open_file(file), "axis_order");
  } catch (const std::runtime_error&) {
    return std::nullopt;  // array_profile() names a fault of the file
  }
}

std::vector<std::string> unheeded_attributes(const ArraySpec& spec, bool region_given, bool centering_given) {
  std::vector<std::string> remarks;
  const auto look = [&](const auto& remark_on) {
    try {
      const std::string remark = remark_on(hdf5::open_file(spec.file), spec);
      if (!remark.empty()) remarks.push_back(remark);
    } catch (const std::runtime_error&) {
      return;  // there is no such attribute
    }
  };
  if (!region_given) look(other_region);
  if (!centering_given) {
    look([](hid_t file, const ArraySpec&) -> std::string {
      if (hdf5::read_text_attribute(file, "centering") != "vertex") return "";
      return "the file says that its values lie on vertices, but they are taken for cells; give `centering`";
    });
  }
  look(packing);
  return remarks;
}

}  // namespace cttk
