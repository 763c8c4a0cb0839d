// The Einstein Toolkit's parameter files, of which the thorn TwoPunctures is read.
#pragma once

#include "drivers/input/import/import.hpp"

namespace cttk::cactus {

Draft translate(const std::string& text, const std::string& name);

}  // namespace cttk::cactus
