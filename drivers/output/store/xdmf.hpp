#pragma once

#include "drivers/output/store/solution_header.hpp"

namespace cttk {

// Describes a solution file in the same folder to ParaView and VisIt.
std::string xdmf_text(const std::string& solution_file_name, const SolutionHeader& header);

}  // namespace cttk
