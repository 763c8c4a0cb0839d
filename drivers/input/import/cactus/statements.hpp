#pragma once

#include <string>
#include <vector>

namespace cttk::cactus {

// "target = value", without comments and on one line. Text without an equals sign has an empty target.
struct Statement {
  std::size_t line = 0;
  std::string target;
  std::string value;
  bool closed = true;  // false if a quote or bracket is open at the end of the file
};

// A statement goes on over a line's end inside quotes or brackets, and next to an operator.
std::vector<Statement> statements_of(std::string_view text);

// The parts of "[a, b, c]"; none if the text is not such a list.
std::vector<std::string> list_elements(const std::string& value);

}  // namespace cttk::cactus
