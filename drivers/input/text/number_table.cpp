#include "drivers/input/text/number_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/parallel/errors.hpp"
#include "drivers/formula/nearest_name.hpp"
#include "drivers/input/text/decimal_marks.hpp"
#include "drivers/input/text/row_fields.hpp"
#include "drivers/input/text/text_file.hpp"

namespace cttk {
namespace {

constexpr std::size_t absent = std::string_view::npos;

class TableParser {
 public:
  TableParser(const std::string& file, bool commas_separate) : commas_separate_(commas_separate) {
    table_.file = file;
  }

  NumberTable parse(std::string_view text) {
    std::size_t number = 0;
    for (const std::string_view line : lines_of(text)) {
      ++number;
      const std::string_view content = without_comment(line);
      if (!content.empty() && (depth_ > 0 || opens_list(trimmed(content)))) {
        read_list(trimmed(content), number);
      } else if (!read_row(content, number) && table_.rows() == 0) {
        note_title(line);
      }
    }
    if (depth_ > 0) refuse(number, "a list is never closed; is the file cut short?");
    if (table_.rows() > 0) finish();
    return std::move(table_);
  }

 private:
  [[noreturn]] void refuse(std::size_t line, const std::string& cause) const {
    throw BadInput(fmt::format("{}:{}: {}", table_.file, line, cause));
  }

  // "[Boson star]" is a title.
  static bool opens_list(std::string_view content) {
    if (content[0] != '[') return content[0] == '{';
    const std::size_t first = content.find_first_not_of("[ ");
    return first == absent || std::string_view("+-.\"0123456789").find(content[first]) != absent;
  }

  // In nested lists a row is an innermost list, wherever the lines break.
  void read_list(std::string_view content, std::size_t number) {
    for (const char c : content) {
      if (c == '{' || c == '[') {
        ++depth_;
        item_.clear();
      } else if (c == '}' || c == ']') {
        --depth_;
        if (!read_row(item_, number) && table_.rows() == 0) {
          list_header_ = item_;
        }
        item_.clear();
      } else {
        item_ += c;
      }
    }
    if (!item_.empty() && item_.back() == '\\') {
      item_.pop_back();  // Mathematica broke a number
    } else {
      item_ += ' ';
    }
  }

  void note_title(std::string_view line) {
    preamble_.push_back(line);
    if (trimmed(line).empty()) return;
    split_fields(line, '\t', fields_);
    const bool all_named = std::count(fields_.begin() + 1, fields_.end(), "") == 0;
    tabbed_names_ = all_named && fields_.size() > 1 ? fields_.size() : 0;
  }

  // Tabs may just align the columns. They enclose an empty cell only if the header has a name for it.
  void split_row(std::string_view line) {
    separator_ = separator_of(line);
    if (separator_ == ',' && !commas_separate_) separator_ = ' ';
    const auto tabs = static_cast<std::size_t>(std::count(line.begin(), line.end(), '\t'));
    if (separator_ == ' ' && tabs + 1 == tabbed_names_) separator_ = '\t';
    split_fields(line, separator_, fields_);
    // gnuplot ends each row with a letter that says whether the point is in range.
    if (fields_.size() > 2 && (fields_.back() == "i" || fields_.back() == "o")) fields_.pop_back();
  }

  // False for a line that is empty, or that is text above the first row.
  bool read_row(std::string_view line, std::size_t number) {
    split_row(line);
    if (filled_width(fields_) == 0 || !is_row(number)) return false;
    if (table_.rows() == 0) {
      if (doubtful_.columns == filled_width(fields_)) refuse(doubtful_.line, doubtful_.cause);
      table_.columns = fields_.size();
      filled_.resize(table_.columns);
    }
    if (filled_width(fields_) > table_.columns || fields_.size() < width_) {
      refuse(number,
             fmt::format("this row has {} columns, but line {} has {}{}", filled_width(fields_),
                         table_.lines[0], width_, separator_ == ',' ? "; is there a decimal comma?" : ""));
    }
    width_ = std::max(width_, filled_width(fields_));
    fields_.resize(table_.columns);
    for (std::size_t column = 0; column < table_.columns; ++column) {
      const std::optional<double> value = marks_.read(fields_[column], column, number);
      table_.values.push_back(value.value_or(std::nan("")));
      if (value) filled_[column] = true;
      if (!value && table_.objections.count(column) == 0)
        object(column, number, objection_to(fields_[column]));
    }
    table_.lines.push_back(number);
    return true;
  }

  static std::string objection_to(std::string_view field) {
    return field.empty() ? "a value is missing" : fmt::format("'{}' is not a number", excerpt(field));
  }

  // Text in a row is a mistake only if its column gets used.
  void object(std::size_t column, std::size_t line, const std::string& cause) {
    table_.objections.try_emplace(column, fmt::format("{}:{}: {}", table_.file, line, cause));
  }

  // False for a title or a header. Refuses such a line among the rows.
  bool is_row(std::size_t number) {
    words_.clear();
    std::copy_if(fields_.begin(), fields_.end(), std::back_inserter(words_),
                 [](auto f) { return !f.empty(); });
    const std::size_t numbers = count_numbers(words_);
    if (numbers == words_.size()) return true;
    if (numbers >= 2 && count_numbers({words_[0]}) == 1 && 2 * numbers > words_.size()) return true;
    if (numbers > 0 && separator_ != ' ' && fields_.size() == header_width_) return true;

    const auto text =
        std::find_if(words_.begin(), words_.end(), [](auto w) { return count_numbers({w}) == 0; });
    if (table_.rows() > 0) refuse(number, objection_to(*text));
    const bool slip = numbers > 0 || (words_.size() == 1 && text->find_first_of("+-.#0123456789") == 0 &&
                                      text->find_first_not_of("+-. ") != absent);
    doubtful_ = {number, slip ? filled_width(fields_) : 0, objection_to(*text)};
    header_width_ = numbers == 0 ? fields_.size() : 0;
    return false;
  }

  void finish() {
    for (const auto& [column, doubt] : marks_.doubts()) {
      object(column, doubt.line,
             fmt::format("'{}' may have a decimal comma or point, or a separator of thousands; save the "
                         "file with decimal points and no such separators",
                         doubt.text));
    }
    for (std::size_t column = 0; column < width_; ++column) {
      if (filled_[column]) table_.filled_columns.push_back(column);
    }
    find_header();
    // Empty cells at the end of every row are no columns.
    for (std::size_t n = 0; n < table_.rows() * width_; ++n) {
      table_.values[n] = table_.values[n / width_ * table_.columns + n % width_];
    }
    table_.values.resize(table_.rows() * width_);
    table_.columns = width_;
  }

  // The header is the nearest line above the rows, comment or not, that has a name for each column of
  // numbers.
  void find_header() {
    preamble_.emplace_back(list_header_);
    for (auto above = preamble_.rbegin(); above != preamble_.rend(); ++above) {
      if (above->find_first_not_of("#%!/-=_*|, \t") == absent) continue;  // a rule
      const std::string_view line = above->substr(above->find_first_not_of("#%!/ "));
      for (const char separator : {separator_of(line), '\t'}) {
        split_fields(line, separator, fields_);
        fields_.resize(filled_width(fields_));
        if (fields_.size() == table_.columns + 1 && fields_.back() == "type") fields_.pop_back();
        const bool fits = fields_.size() > table_.filled_columns.back() && fields_.size() <= table_.columns;
        if (!fits || count_numbers(fields_) > 0) continue;
        fields_.resize(width_);
        table_.names.assign(fields_.begin(), fields_.end());
        return;
      }
    }
  }

  // The last line of text, if it has a number in it: with as many columns as the rows, it is a row with a
  // slip.
  struct {
    std::size_t line = 0;
    std::size_t columns = 0;
    std::string cause;
  } doubtful_;

  bool commas_separate_;
  NumberTable table_;
  DecimalMarks marks_;
  std::vector<bool> filled_;
  std::size_t width_ = 0;                            // up to the last column that is not empty
  std::size_t header_width_ = 0, tabbed_names_ = 0;  // of the last line above the rows, if it is all names
  char separator_ = ' ';
  Fields fields_, words_;
  std::vector<std::string_view> preamble_;
  std::string item_, list_header_;
  long depth_ = 0;
};

}  // namespace

std::optional<std::size_t> NumberTable::find_column(const std::string& name) const {
  auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) {
    found = std::find_if(names.begin(), names.end(),
                         [&](const std::string& other) { return lower_case(other) == lower_case(name); });
  }
  return found == names.end() ? std::nullopt : std::optional<std::size_t>(found - names.begin());
}

std::vector<double> NumberTable::finite_column(std::size_t column) const {
  if (objections.count(column) > 0) throw BadInput(objections.at(column));
  std::vector<double> result(rows());
  for (std::size_t row = 0; row < rows(); ++row) {
    result[row] = values[row * columns + column];
    if (std::isfinite(result[row])) continue;
    throw BadInput(fmt::format("{}:{}: column {} is {}, not a finite number", file, lines[row], column + 1,
                               std::isnan(result[row]) ? "NaN" : "infinite"));
  }
  return result;
}

NumberTable parse_number_table(std::string_view text, const std::string& file) {
  return TableParser(file, true).parse(text);
}

std::optional<NumberTable> parse_single_column(std::string_view text, const std::string& file) {
  try {
    NumberTable table = TableParser(file, false).parse(text);
    if (table.columns != 1 || table.rows() < 2) return std::nullopt;
    // Whole numbers that increase before each comma are more likely radii.
    const auto rises = [](double a, double b) { return std::trunc(a) < std::trunc(b); };
    const std::vector<double>& values = table.values;
    if (std::equal(values.begin(), values.end() - 1, values.begin() + 1, rises)) return std::nullopt;
    return table;
  } catch (const BadInput&) {
    return std::nullopt;
  }
}

}  // namespace cttk
