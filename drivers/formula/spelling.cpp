#include "drivers/formula/spelling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "core/parallel/errors.hpp"
#include "drivers/formula/nearest_name.hpp"
#include "drivers/formula/operations.hpp"

namespace cttk {
namespace formula {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }
bool continues_a_letter(char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80; }

template <class Map>
void append_keys(const Map& map, std::vector<std::string>& names) {
  for (const auto& entry : map) names.push_back(entry.first);
}

// Empty if the name is known, and is called if and only if it is a function.
std::string objection_to_use(const std::string& name, bool called, const std::vector<std::string>& variables,
                             const FormulaScope& scope) {
  const bool is_function = built_in_functions().count(name) + scope.tables.count(name) > 0;
  const bool is_value = name == "pi" || scope.parameters.count(name) + scope.abbreviations.count(name) > 0 ||
                        std::find(variables.begin(), variables.end(), name) != variables.end();
  if (called ? is_function : is_value) return "";
  if (is_function) return fmt::format("'{0}' is a function: write {0}(...)", name);
  if (is_value) return fmt::format("'{0}' is not a function: for a product write {0} * (...)", name);

  std::vector<std::string> known = variables;
  known.emplace_back("pi");
  append_keys(scope.parameters, known);
  append_keys(scope.abbreviations, known);
  if (called) known.clear();
  append_keys(scope.tables, known);
  append_keys(built_in_functions(), known);
  std::string advice = suggestion(name, known);
  if (!std::all_of(name.begin(), name.end(), is_ascii)) advice += "; operators must be plain ASCII signs";
  if (name == "e") advice = "; for Euler's number write exp(1)";
  if (advice.empty() && !called) advice = "; constants are defined in [parameters]";
  return fmt::format("unknown {} '{}'{}", called ? "function" : "name", name.substr(0, max_name_length),
                     advice);
}

std::size_t end_of_number(const std::string& text, std::size_t start) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data() + start, text.data() + text.size(), value);
  if (error == std::errc::result_out_of_range) refuse(text, start, "this number is beyond double precision");
  if (error != std::errc()) refuse(text, start, "a point without digits");
  const auto position = static_cast<std::size_t>(end - text.data());
  if (is_name_character(text[position])) {
    refuse(text, position, "a letter follows a number: write a product as 2*x, and an exponent as 1e-3");
  }
  return position;
}

}  // namespace

bool is_name_character(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || is_digit(c) || c == '_' || !is_ascii(c);
}

void refuse(const std::string& text, std::size_t position, const std::string& cause) {
  constexpr std::size_t context = 50;
  position = std::min(position, text.size());
  std::size_t first = position - std::min(position, context),
              last = std::min(position + context, text.size());
  while (first > 0 && continues_a_letter(text[first])) --first;
  while (continues_a_letter(text[last])) ++last;
  std::string excerpt = text.substr(first, last - first);
  std::replace_if(
      excerpt.begin(), excerpt.end(), [](char c) { return is_ascii(c) && c < ' '; }, ' ');
  throw BadInput(fmt::format("in the formula \"{}{}{}\", at character {}: {}", first > 0 ? "..." : "",
                             excerpt, last < text.size() ? "..." : "", position + 1, cause));
}

Spelling check_spelling(const std::string& text, const std::vector<std::string>& variables,
                        const FormulaScope& scope) {
  if (text.size() > max_formula_length) {
    throw BadInput(fmt::format("the formula is too long: its length is {} characters, and the limit is {}",
                               text.size(), max_formula_length));
  }
  constexpr const char* blanks = " \t\n\r";
  if (text.find_first_not_of(blanks) == std::string::npos) throw BadInput("the formula is empty");

  Spelling spelling{text, {}, {}};
  std::vector<bool> open_calls;  // for each open bracket, whether it holds a function's arguments
  const auto open_bracket = [&](std::size_t at, bool call) {
    open_calls.push_back(call);
    if (open_calls.size() <= max_formula_nesting) return;
    refuse(text, at,
           fmt::format("the nesting of brackets is deeper than the limit of {}", max_formula_nesting));
  };
  for (std::size_t at = 0, next = 1; at < text.size(); at = next++) {
    const char c = text[at];
    if (is_digit(c) || c == '.') {
      next = end_of_number(text, at);
    } else if (is_name_character(c)) {
      while (is_name_character(text[next])) ++next;
      const std::string name = text.substr(at, next - at);
      const std::size_t after = std::min(text.find_first_not_of(blanks, next), text.size());
      const bool called = text[after] == '(';
      const std::string objection = objection_to_use(name, called, variables, scope);
      if (!objection.empty()) refuse(text, at, objection);
      (called ? spelling.functions : spelling.values).insert(name);
      if (called) {
        std::swap(spelling.text[next], spelling.text[after]);  // muParser allows no space before the bracket
        open_bracket(after, true);
        next = after + 1;
      }
    } else if (c == '(') {
      open_bracket(at, false);
    } else if (c == ')') {
      if (open_calls.empty()) refuse(text, at, "this bracket was never opened");
      open_calls.pop_back();
    } else if (c == ',') {
      if (open_calls.empty() || !open_calls.back()) {
        refuse(text, at, "a comma outside a function's arguments; if it is a decimal comma, write a point");
      }
    } else if (c == '*' && text[next] == '*') {
      spelling.text.replace(at, 2, "^ ");
      ++next;
    } else if (text[next] == '=' && std::string_view("<>=!").find(c) != std::string_view::npos) {
      ++next;
    } else if (c == '=') {
      refuse(text, at, "'=' would be an assignment; write only the right-hand side, or '==' to compare");
    } else if (std::string_view("+-*/^<>?:&| \t\n\r").find(c) == std::string_view::npos) {
      refuse(text, at, "this character has no meaning in a formula");
    }
  }
  if (!open_calls.empty()) refuse(text, text.size(), "a closing bracket is missing");
  return spelling;
}

std::string without_chained_comparisons(const std::string& text) {
  constexpr std::size_t none = std::string::npos;
  std::string result;
  std::vector<std::size_t> right_operands{none};  // in each open bracket, where a comparison's starts
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    const bool compares = c == '<' || c == '>';
    if (compares && right_operands.back() != none) result += "&&" + result.substr(right_operands.back());
    if (result.size() > max_formula_length) {
      refuse(text, at,
             fmt::format("written out with &&, its length is past the limit of {}", max_formula_length));
    }
    result += c;
    if (compares && text[at + 1] == '=') result += text[++at];
    if (compares) right_operands.back() = result.size();
    if (std::string_view("&|?:,=").find(c) != none) right_operands.back() = none;
    if (c == '(') right_operands.push_back(none);
    if (c == ')') right_operands.pop_back();
  }
  return result;
}

}  // namespace formula

std::string word_at(const std::string& text, std::size_t position) {
  std::size_t end = position;
  while (end < text.size() && (formula::is_name_character(text[end]) || text[end] == '.')) ++end;
  return text.substr(position, end - position);
}

std::set<std::string> names_in(const std::string& text) {
  std::set<std::string> names;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::string word = word_at(text, at);
    if (!word.empty()) names.insert(word);
    at += word.size();
  }
  return names;
}

std::string objection_to_name(const std::string& name) {
  if (name.empty() || formula::is_digit(name[0]) ||
      !std::all_of(name.begin(), name.end(), formula::is_name_character)) {
    return "a name is made of letters, digits and underscores, and does not start with a digit";
  }
  if (name.size() > max_name_length) return fmt::format("the limit for a name is {} bytes", max_name_length);
  if (formula::built_in_functions().count(name) > 0) return "'" + name + "' is a function in formulas";
  for (const char* reserved : {"x", "y", "z", "r", "pi"}) {
    if (name == reserved) return "'" + name + "' already has a meaning in formulas";
  }
  return "";
}

}  // namespace cttk
