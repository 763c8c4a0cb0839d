// The arithmetic of a Cactus parameter file. It is not that of our formulas: 1/2 is 0, and -2**2 is 4.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace cttk::cactus {

struct Value {
  // A whole number given to another thorn's parameter is `whole_or_real`: only that thorn knows which.
  enum class Type { whole, real, whole_or_real, boolean, text };

  Type type = Type::real;
  double number = 0;
  std::string text{};
  std::string doubt{};  // a step on the way here that its author may not have meant

  bool is_number() const { return type != Type::boolean && type != Type::text; }
};

// Is given "$name", or "thorn::name" or "thorn::name[2]" in lower case. Throws BadInput if there is no value.
using Lookup = std::function<Value(const std::string& name)>;

// Throws BadInput with the cause.
Value evaluate(std::string_view expression, const Lookup& lookup);

// The name, as a Lookup gets it, of what stands left of an equals sign.
std::string assigned_name(std::string_view target, const Lookup& lookup);

}  // namespace cttk::cactus
