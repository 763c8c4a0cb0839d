#pragma once

#include <filesystem>

#include "drivers/store/solution_header.hpp"

namespace cttk {

// Describes a solution file in the same folder to ParaView and VisIt.
void write_xdmf(const std::filesystem::path& xdmf, const std::string& solution_file_name,
                const SolutionHeader& header);

}  // namespace cttk
