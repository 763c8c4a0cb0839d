// In a table without radii, a row too many or too few moves all that follow.
#include <fmt/format.h>

#include <algorithm>

#include "drivers/formula/nearest_name.hpp"
#include "drivers/input/sections/sections.hpp"
#include "drivers/input/text/row_fields.hpp"
#include "drivers/input/text/text_file.hpp"

namespace cttk::input {
namespace {

Fields words_of(std::string_view line) {
  Fields words;
  split_fields(without_comment(line), ' ', words);
  return words;
}

// Whether the line above the first row, which was taken for a title, looks more like a spoilt value.
bool hides_a_value(const std::vector<std::string_view>& text, const std::vector<std::size_t>& rows) {
  if (rows[0] < 2 || rows[1] != rows[0] + 1) return false;
  const std::string above = lower_case(std::string(trimmed(text[rows[0] - 2])));
  if (above.empty()) return rows[0] > 2 && words_of(text[rows[0] - 3]).size() == 1;  // right below a header
  for (const char* missing : {"n/a", "na", "null", "none", "?", "-", "\"\""}) {
    if (above == missing) return true;
  }
  const bool wide_digits = above.compare(0, 2, "\xEF\xBC") == 0;
  return wide_digits || count_numbers(words_of(above)) > 0;
}

}  // namespace

void warn_of_shifted_rows(const Entry& file, std::string_view text, const RadialSamples& samples) {
  const std::vector<std::size_t>& rows = samples.lines;
  if (rows.size() < 3) return;
  const auto warn_of_skipped = [&](std::size_t line) {
    file.warn(fmt::format("line {} has no value, and does not count as a step in radius", line));
  };
  if (samples.values[0] == static_cast<double>(rows.size() - 1)) {
    file.warn(
        fmt::format("line {} is read as a value; if it is the number of rows, put # before it", rows[0]));
  }
  if (hides_a_value(lines_of(text), rows)) return warn_of_skipped(rows[0] - 1);
  for (std::size_t n = 2; n < rows.size(); ++n) {
    const std::size_t gap = rows[n] - rows[n - 1], before = rows[n - 1] - rows[n - 2];
    if (gap != before && std::max(gap, before) > 1)
      return warn_of_skipped(rows[gap > before ? n : n - 1] - 1);
  }
}

}  // namespace cttk::input
