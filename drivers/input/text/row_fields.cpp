#include "drivers/input/text/row_fields.hpp"

#include <algorithm>

#include "drivers/input/text/number.hpp"
#include "drivers/input/text/text_file.hpp"

namespace cttk {

void split_fields(std::string_view line, char separator, Fields& fields) {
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
}

char separator_of(std::string_view line) {
  constexpr std::size_t none = std::string_view::npos;
  for (const char separator : {';', '|'}) {
    if (line.find(separator) != none) return separator;
  }
  if (line.find(',') == none) return ' ';
  if (trimmed(line).find_first_of(" \t") == none) return ',';
  Fields words;
  split_fields(line, ' ', words);
  const auto has_decimal_comma = [](std::string_view word) {
    return parse_number_with_commas(word).has_value();
  };
  return count_numbers(words) >= 2 && std::any_of(words.begin(), words.end(), has_decimal_comma) ? ' ' : ',';
}

std::string_view without_comment(std::string_view line) {
  const std::string_view text = trimmed(line);
  if (text.empty() || text[0] == '%' || text[0] == '!' || text.substr(0, 2) == "//" ||
      text.substr(0, 3) == "```")
    return {};
  const std::size_t hash = line.find('#');
  if (hash == std::string_view::npos) return line;
  // A spreadsheet's failed cell is no comment, in English, German or French.
  for (const std::string_view error : {"#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#NV",
                                       "#WERT!", "#ZAHL!", "#BEZUG!", "#VALEUR!", "#NOMBRE!", "#NOM?"}) {
    if (line.substr(hash, error.size()) == error) return line;
  }
  return text[0] == '#' ? std::string_view() : line.substr(0, hash);
}

std::size_t count_numbers(const Fields& fields) {
  return std::count_if(fields.begin(), fields.end(),
                       [](auto field) { return parse_number(field) || parse_number_with_commas(field); });
}

std::size_t filled_width(const Fields& fields) {
  std::size_t width = fields.size();
  while (width > 0 && fields[width - 1].empty()) --width;
  return width;
}

}  // namespace cttk
