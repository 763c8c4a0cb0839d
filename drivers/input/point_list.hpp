#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "kernels/base/vec3.hpp"

namespace cttk {

// Three columns, or any number under a header that names x, y and z. Throws BadInput with the file and line.
std::vector<Real3> read_point_list(const std::filesystem::path& path);

// The same from decoded text, which messages call `name`.
std::vector<Real3> parse_point_list(const std::string& text, const std::string& name);

}  // namespace cttk
