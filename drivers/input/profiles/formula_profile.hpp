#pragma once

#include "drivers/input/profiles/formula_of_position.hpp"

namespace cttk {

// A formula in x, y, z, r and the named data. Throws BadInput if it does not parse.
std::shared_ptr<const Profile> formula_profile(const std::string& text, const FormulaScope& scope = {},
                                               const NamedData& data = {});

// The formula of a profile that is made from named data; null for any other.
const FormulaOfPosition* formula_with_data(const Profile& profile);

}  // namespace cttk
