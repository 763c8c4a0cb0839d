// The operators and functions of formulas.
#pragma once

#include <map>
#include <string>

#include "drivers/formula/program.hpp"

namespace cttk::formula {

// By symbol; "neg" is the unary minus and "?" the conditional.
const Operation& operator_named(const std::string& symbol);

const std::map<std::string, Operation>& built_in_functions();

// Takes the argument and a condition, and calls `table` only where that holds: both sides of a conditional
// are computed, and a table may refuse the side that is not taken.
Operation guarded_lookup(const std::function<double(double)>& table);

}  // namespace cttk::formula
