#include "drivers/input/import/cactus/expression.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/parallel/errors.hpp"
#include "drivers/formula/formula.hpp"
#include "drivers/formula/nearest_name.hpp"
#include "drivers/input/import/cactus/operations.hpp"
#include "drivers/input/text/number.hpp"
#include "drivers/input/text/text_file.hpp"

namespace cttk::cactus {
namespace {

using Type = Value::Type;

constexpr std::string_view digits = "0123456789";
constexpr std::string_view name_characters =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789";

class Parser {
 public:
  Parser(std::string_view text, const Lookup& lookup) : rest_(text), lookup_(lookup) {}

  // From the loosest operators to the tightest.
  Value expression(std::size_t level = 0) {
    static const std::vector<std::vector<std::string_view>> levels{
        {"||"}, {"&&"}, {"==", "!="}, {"<=", ">=", "<", ">"}, {"+", "-"}, {"*", "/", "%"}};
    if (level == levels.size()) return power();
    Value value = expression(level + 1);
    for (;;) {
      const auto symbol = std::find_if(levels[level].begin(), levels[level].end(),
                                       [&](std::string_view candidate) { return skip(candidate); });
      if (symbol == levels[level].end()) return value;
      value = apply_operator(*symbol, value, expression(level + 1));
    }
  }

  std::string target() { return skip("$") ? variable() : parameter(name()); }

  void finish() {
    if (!trimmed(rest_).empty()) refuse();
  }

 private:
  [[noreturn]] void refuse() const {
    const std::string_view rest = trimmed(rest_);
    if (rest.empty()) throw BadInput("it ends too soon");
    const char* advice = rest[0] == ',' ? "; write a decimal comma as a point" : "";
    if (rest[0] == '^') advice = "; a power is written **";
    if (rest[0] == '@') advice = "; this is a template, whose values are still to be filled in";
    throw BadInput(fmt::format("cannot read '{}'{}", excerpt(rest), advice));
  }

  bool skip(std::string_view symbol) {
    rest_ = trimmed(rest_);
    if (rest_.substr(0, symbol.size()) != symbol) return false;
    rest_.remove_prefix(symbol.size());
    return true;
  }
  void expect(std::string_view symbol) {
    if (!skip(symbol)) refuse();
  }
  std::string take(std::size_t length) {
    std::string taken(rest_.substr(0, length));
    rest_.remove_prefix(taken.size());
    return taken;
  }
  bool at(std::size_t position, std::string_view characters) const {
    return position < rest_.size() && characters.find(rest_[position]) != std::string::npos;
  }

  std::string name() {
    rest_ = trimmed(rest_);
    if (!at(0, name_characters)) refuse();
    return take(rest_.find_first_not_of(name_characters));
  }

  std::string variable() {
    const bool braced = skip("{");
    const std::string word = name();
    if (braced) expect("}");
    if (word == "ENV" && skip("{")) throw BadInput("environment variables are not read; write the value");
    return "$" + word;
  }

  std::string parameter(const std::string& thorn) {
    expect("::");
    std::string key = lower_case(thorn + "::" + name());
    if (!skip("[")) return key;
    const Value index = nested();
    expect("]");
    return fmt::format("{}[{}]", key, index.is_number() ? index.number : NAN);
  }

  Value nested() {
    if (++depth_ > max_formula_nesting) throw BadInput("its brackets are too deep");
    Value value = expression();
    --depth_;
    return value;
  }

  Value power() {
    const bool negated = at(rest_.find_first_not_of(" \t\n"), "-");
    Value base = signed_value();
    if (!skip("**")) return base;
    const Value exponent = signed_value();
    Value result = apply_operator("**", base, exponent);
    if (negated && result.number != -std::pow(-base.number, exponent.number))
      result.doubt = "-a**2 is (-a)**2 in Cactus, and so it is here";
    return result;
  }

  Value signed_value() {
    if (skip("-")) return apply_operator("-", {Type::whole, 0}, plain_value());
    if (skip("!")) return apply_operator("==", {Type::boolean, 0}, plain_value());
    skip("+");
    return plain_value();
  }

  Value plain_value() {
    if (skip("$")) return lookup_(variable());
    if (skip("\"")) return quoted();
    if (at(0, digits) || at(0, ".")) return number();
    if (skip("(")) {
      Value value = nested();
      expect(")");
      return value;
    }
    const std::string word = name(), lower = lower_case(word);
    if (skip("(")) return call(lower);
    if (rest_.substr(0, 2) == "::") return lookup_(parameter(word));
    if (lower == "yes" || lower == "true") return {Type::boolean, 1};
    if (lower == "no" || lower == "false") return {Type::boolean, 0};
    return {Type::text, 0, word};
  }

  Value call(const std::string& function) {
    std::vector<Value> arguments{nested()};
    while (skip(",")) arguments.push_back(nested());
    expect(")");
    return apply_function(function, arguments);
  }

  Value number() {
    std::size_t end = rest_.find_first_not_of("0123456789.");
    if (at(end, "eEdD")) end = rest_.find_first_not_of(digits, end + (at(end + 1, "+-") ? 2 : 1));
    const std::optional<double> value = parse_number(rest_.substr(0, end));
    if (!value) refuse();
    const bool whole = take(end).find('.') == std::string::npos && *value == std::trunc(*value);
    return {whole ? Type::whole : Type::real, *value};
  }

  // Variables in it are written out.
  Value quoted() {
    Value result{Type::text};
    for (result.text = take(rest_.find_first_of("\"$")); skip("$");
         result.text += take(rest_.find_first_of("\"$"))) {
      const Value part = lookup_(variable());
      result.text += part.is_number() ? fmt::format("{}", part.number) : part.text;
      if (part.type == Type::boolean) result.text += part.number != 0 ? "yes" : "no";
      if (!part.doubt.empty()) result.doubt = part.doubt;
      if (result.text.size() > max_formula_length) throw BadInput("the text is too long");
    }
    expect("\"");
    return result;
  }

  std::string_view rest_;
  const Lookup& lookup_;
  int depth_ = 0;
};

}  // namespace

Value evaluate(std::string_view expression, const Lookup& lookup) {
  Parser parser(expression, lookup);
  Value value = parser.expression();
  parser.finish();
  return value;
}

std::string assigned_name(std::string_view target, const Lookup& lookup) {
  Parser parser(target, lookup);
  std::string name = parser.target();
  parser.finish();
  return name;
}

}  // namespace cttk::cactus
