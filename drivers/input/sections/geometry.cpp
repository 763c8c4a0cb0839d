#include "drivers/input/sections/sections.hpp"

namespace cttk::input {
namespace {

std::optional<std::array<Input, 6>> read_tensor(const Entry& entry, std::int64_t diagonal,
                                                const ProfileReader& read) {
  const Section table(entry);
  if (!table) return std::nullopt;
  std::array<Input, 6> tensor;
  bool trivial = true;
  for (std::size_t c = 0; c < tensor.size(); ++c) {
    const auto [i, j] = tensor_axes[c];
    const std::int64_t usual = i == j ? diagonal : 0;
    tensor[c] = read(table.get({"xyz"[i], "xyz"[j]}, usual));
    trivial = trivial && tensor[c].profile && tensor[c].profile->constant() == static_cast<double>(usual);
  }
  return trivial ? std::nullopt : std::optional(tensor);
}

}  // namespace

GeometryInput read_geometry(const Section& geometry, const ProfileReader& read) {
  GeometryInput input{read_tensor(geometry.find("metric"), 1, read),
                      read_tensor(geometry.find("curvature"), 0, read)};
  input.keep_trace = geometry.find("keep_trace").flag().value_or(false) && input.curvature;
  return input;
}

}  // namespace cttk::input
