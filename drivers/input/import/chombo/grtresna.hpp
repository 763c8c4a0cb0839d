// The parameter files of GRTresna and of its predecessor.
#pragma once

#include "drivers/input/import/import.hpp"

namespace cttk::grtresna {

Draft translate(const std::string& text, const std::string& name, const std::filesystem::path& folder);

}  // namespace cttk::grtresna
