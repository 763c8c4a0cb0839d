#pragma once

#include <filesystem>
#include <ostream>
#include <vector>

#include "kernels/base/vec3.hpp"

namespace cttk {

// A header, then one line for each point, to 17 significant digits.
// Throws BadInput, before anything is written, for a bad file or a point outside the domain.
void write_samples(const std::filesystem::path& solution, const std::vector<Real3>& points,
                   std::ostream& out);

}  // namespace cttk
