#pragma once

#include "drivers/formula/formula.hpp"
#include "drivers/input/profiles/profile.hpp"

namespace cttk {

// A formula in x, y, z and r. Throws BadInput if it does not parse.
std::shared_ptr<const Profile> formula_profile(const std::string& text, const FormulaScope& scope = {});

}  // namespace cttk
