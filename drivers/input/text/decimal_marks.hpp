#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace cttk {

// Reads a table's numbers with either decimal mark. "1,234" may be 1.234 or 1234, so it counts only if other
// numbers show that the comma is the file's decimal mark; and then "1.234" is in doubt instead.
class DecimalMarks {
 public:
  struct Doubt {
    std::size_t line;
    std::string text;
  };

  std::optional<double> read(std::string_view field, std::size_t column, std::size_t line);

  // After the last row: each column's first number that has two meanings.
  std::map<std::size_t, Doubt> doubts() const;

 private:
  struct Mark {
    bool is_decimal = false;
    std::map<std::size_t, Doubt> doubts;
  };
  Mark point_, comma_;
};

}  // namespace cttk
