#include "drivers/input/text/number_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/parallel/errors.hpp"
#include "drivers/formula/nearest_name.hpp"
#include "drivers/input/text/number.hpp"
#include "drivers/input/text/text_file.hpp"

namespace cttk {
namespace {

constexpr std::size_t absent = std::string_view::npos;
using Fields = std::vector<std::string_view>;

// The separator ' ' stands for any run of blanks. Quotes protect a separator, and are dropped.
void split(std::string_view line, char separator, Fields& fields) {
  fields.clear();
  bool quoted = false;
  for (std::size_t start = 0, at = 0; at <= line.size(); ++at) {
    if (at < line.size()) {
      if (line[at] == '"') quoted = !quoted;
      if (quoted || (line[at] != separator && (separator != ' ' || line[at] != '\t'))) continue;
    }
    std::string_view field = trimmed(line.substr(start, at - start));
    if (field.size() > 1 && (field[0] == '"' || field[0] == '\'') && field.back() == field[0]) {
      field = trimmed(field.substr(1, field.size() - 2));
    }
    if (separator != ' ' || !field.empty()) fields.push_back(field);
    start = at + 1;
  }
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
}

char separator_of(std::string_view line) {
  for (const char separator : {';', '|', ','}) {
    if (line.find(separator) != absent) return separator;
  }
  return ' ';
}

std::size_t count_numbers(const Fields& fields) {
  return std::count_if(fields.begin(), fields.end(),
                       [](auto field) { return parse_number(field).has_value(); });
}

bool has_decimal_commas(std::string_view line) {
  std::string mended(line);
  std::replace(mended.begin(), mended.end(), ',', '.');
  std::replace_if(
      mended.begin(), mended.end(), [](char c) { return c == ';' || c == '|'; }, ' ');
  replace_all(mended, "\".", " ");
  replace_all(mended, ".\"", " ");
  replace_all(mended, "\"", " ");
  Fields fields;
  split(mended, ' ', fields);
  return mended != line && !fields.empty() && count_numbers(fields) == fields.size();
}

std::string_view without_comment(std::string_view line) {
  line = trimmed(line);
  if (line.empty() || line[0] == '%' || line[0] == '!' || line.substr(0, 2) == "//") return {};
  const std::size_t hash = line.find('#');
  if (hash == absent) return line;
  for (const std::string_view error : {"#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?"}) {
    if (line.substr(hash, error.size()) == error) return line;  // a spreadsheet's failed cell is no comment
  }
  return line.substr(0, hash);
}

class TableParser {
 public:
  explicit TableParser(const std::string& file) { table_.file = file; }

  NumberTable parse(std::string_view text) {
    std::size_t number = 0;
    for (const std::string_view line : lines_of(text)) {
      ++number;
      const std::string_view content = without_comment(line);
      if (!content.empty() && (depth_ > 0 || opens_list(content))) {
        read_list(content, number);
      } else if (!read_row(content, number) && table_.rows() == 0) {
        preamble_.push_back(line);
      }
    }
    if (depth_ > 0) refuse(number, "a list is never closed; is the file cut short?");
    if (table_.rows() > 0) find_header();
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

  // False for a line that is empty, or that is text above the first row.
  bool read_row(std::string_view line, std::size_t number) {
    split(line, separator_of(line), fields_);
    // gnuplot ends each row with a letter that says whether the point is in range.
    if (fields_.size() > 2 && (fields_.back() == "i" || fields_.back() == "o")) fields_.pop_back();
    if (fields_.empty()) return false;
    const std::size_t before = table_.values.size();
    bool has_text = false;
    for (const std::string_view field : fields_) {
      const std::optional<double> value = parse_number(field);
      has_text = has_text || !value;
      table_.values.push_back(value.value_or(std::nan("")));
    }
    if (has_text && !admit_text(line, number)) {
      table_.values.resize(before);
      return false;
    }
    if (table_.rows() == 0 && doubtful_.columns == fields_.size()) refuse(doubtful_.line, doubtful_.cause);
    if (table_.rows() == 0) table_.columns = fields_.size();
    if (fields_.size() != table_.columns) {
      refuse(number,
             fmt::format("this row has {} columns, but line {} has {}{}", fields_.size(), table_.lines[0],
                         table_.columns, separator_of(line) == ',' ? "; is there a decimal comma?" : ""));
    }
    table_.lines.push_back(number);
    return true;
  }

  // Text in a row is a mistake only if its column gets used. Returns false for a title or a header.
  bool admit_text(std::string_view line, std::size_t number) {
    if (line.find(',') != absent && has_decimal_commas(line)) {
      refuse(number, fmt::format("'{}' seems to have a decimal comma; write a decimal point", excerpt(line)));
    }
    const std::size_t numbers = count_numbers(fields_);
    const bool is_row = numbers >= 2 && parse_number(fields_[0]) && 2 * numbers > fields_.size();
    for (std::size_t column = 0; column < fields_.size(); ++column) {
      const std::string_view field = fields_[column];
      if (parse_number(field)) continue;
      const std::string cause =
          field.empty() ? "a value is missing" : fmt::format("'{}' is not a number", excerpt(field));
      if (is_row) {
        table_.objections.try_emplace(column, fmt::format("{}:{}: {}", table_.file, number, cause));
      } else if (table_.rows() > 0) {
        refuse(number, cause);
      } else {
        doubtful_ = {number, numbers > 0 ? fields_.size() : 0, cause};
        break;
      }
    }
    return is_row;
  }

  // The header is the nearest line above the rows, comment or not, that has a name for each column.
  void find_header() {
    preamble_.emplace_back(list_header_);
    for (auto above = preamble_.rbegin(); above != preamble_.rend(); ++above) {
      const std::string_view line =
          above->substr(std::min(above->find_first_not_of("#%!/ \t"), above->size()));
      for (const char separator : {separator_of(line), '\t'}) {
        split(line, separator, fields_);
        if (fields_.size() == table_.columns + 1 && fields_.back() == "type") fields_.pop_back();
        const bool is_rule = line.find_first_not_of("-=_*|, \t") == absent;
        if (fields_.size() != table_.columns || count_numbers(fields_) > 0 || is_rule) continue;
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

  NumberTable table_;
  Fields fields_;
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
  return TableParser(file).parse(text);
}

}  // namespace cttk
