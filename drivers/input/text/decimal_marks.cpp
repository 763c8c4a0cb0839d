#include "drivers/input/text/decimal_marks.hpp"

#include "drivers/input/text/number.hpp"

namespace cttk {

std::optional<double> DecimalMarks::read(std::string_view field, std::size_t column, std::size_t line) {
  std::optional<double> value = parse_number(field);
  if (!value) value = parse_number_with_commas(field);
  const std::size_t last = field.find_last_of(".,");
  if (!value || last == std::string_view::npos) return value;
  Mark& mark = field[last] == '.' ? point_ : comma_;
  if (!has_groups_of_thousands(field, field[last])) {
    mark.is_decimal = true;
  } else if (mark.doubts.count(column) == 0) {
    mark.doubts[column] = {line, std::string(field)};
  }
  return value;
}

std::map<std::size_t, DecimalMarks::Doubt> DecimalMarks::doubts() const {
  std::map<std::size_t, Doubt> all;
  if (comma_.is_decimal) all = point_.doubts;
  if (!comma_.is_decimal || point_.is_decimal) all.insert(comma_.doubts.begin(), comma_.doubts.end());
  return all;
}

}  // namespace cttk
