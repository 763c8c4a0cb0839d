// Cactus' operators and functions. Each throws BadInput for arguments that it cannot take.
#pragma once

#include <vector>

#include "drivers/input/import/cactus/expression.hpp"

namespace cttk::cactus {

Value apply_operator(std::string_view symbol, const Value& a, const Value& b);
Value apply_function(const std::string& name, const std::vector<Value>& arguments);

}  // namespace cttk::cactus
