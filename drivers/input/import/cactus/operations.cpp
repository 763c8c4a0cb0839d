#include "drivers/input/import/cactus/operations.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>

#include "core/parallel/errors.hpp"
#include "drivers/input/text/text_file.hpp"

namespace cttk::cactus {
namespace {

using Type = Value::Type;

Type common_type(const Value& a, const Value& b) {
  if (a.type == Type::real || b.type == Type::real) return Type::real;
  return a.type == Type::whole && b.type == Type::whole ? Type::whole : Type::whole_or_real;
}

Value quotient(const Value& a, const Value& b, Value result) {
  result.number = a.number / b.number;
  if (result.type == Type::real || result.number == std::trunc(result.number)) return result;
  if (result.type == Type::whole_or_real) {
    throw BadInput(
        fmt::format("{} / {} depends on whether another thorn's parameter is an integer; write "
                    "one of them with a decimal point",
                    a.number, b.number));
  }
  result.number = std::trunc(result.number);
  result.doubt = fmt::format("{} / {} is {} in Cactus, which divides integers, and so it is here", a.number,
                             b.number, result.number);
  return result;
}

void require_number(const Value& value, std::string_view operation) {
  if (value.is_number()) return;
  throw BadInput(
      fmt::format("'{}' needs numbers, not {}", operation,
                  value.type == Type::text ? "the text '" + excerpt(value.text) + "'" : "yes or no"));
}

}  // namespace

Value apply_operator(std::string_view symbol, const Value& a, const Value& b) {
  Value result{common_type(a, b), 0, "", a.doubt.empty() ? b.doubt : a.doubt};
  const auto with = [&](double number) { return Value{result.type, number, "", result.doubt}; };
  const auto truth = [&](bool fact) { return Value{Type::boolean, fact ? 1.0 : 0.0, "", result.doubt}; };
  const double x = a.number, y = b.number;
  if (symbol == "==" || symbol == "!=") return truth((x == y && a.text == b.text) == (symbol == "=="));
  if (symbol == "&&" || symbol == "||") {
    if (a.type != Type::boolean || b.type != Type::boolean) throw BadInput("'&&' and '||' need yes or no");
    return truth(symbol == "&&" ? x * y != 0 : x + y != 0);
  }
  require_number(a, symbol);
  require_number(b, symbol);
  if (symbol[0] == '<') return truth(symbol == "<" ? x < y : x <= y);
  if (symbol[0] == '>') return truth(symbol == ">" ? x > y : x >= y);
  if (symbol == "+") return with(x + y);
  if (symbol == "-") return with(x - y);
  if (symbol == "*") return with(x * y);
  if (symbol == "**") return {Type::real, std::pow(x, y), "", result.doubt};
  if (y == 0) throw BadInput("a division by zero");
  return symbol == "%" ? with(std::fmod(x, y)) : quotient(a, b, result);
}

Value apply_function(const std::string& name, const std::vector<Value>& arguments) {
  Value result = arguments.at(0);
  if (name == "min" || name == "max") {
    for (const Value& other : arguments) {
      require_number(other, name);
      if (!other.doubt.empty()) result.doubt = other.doubt;
      result.type = common_type(result, other);
      if ((other.number < result.number) == (name == "min")) result.number = other.number;
    }
    return result;
  }
  using Function = double (*)(double);
  const std::map<std::string, Function> functions{
      {"abs", std::fabs},    {"acos", std::acos}, {"asin", std::asin}, {"atan", std::atan},
      {"bool", std::rint},   {"ceil", std::ceil}, {"cos", std::cos},   {"exp", std::exp},
      {"floor", std::floor}, {"int", std::rint},  {"log", std::log},   {"real", [](double x) { return x; }},
      {"sin", std::sin},     {"sqrt", std::sqrt}, {"tan", std::tan},   {"trunc", std::trunc}};
  if (functions.count(name) == 0) throw BadInput("Cactus has no function '" + excerpt(name) + "'");
  if (arguments.size() > 1) throw BadInput(name + "() takes one argument");
  if (result.type != Type::boolean) require_number(result, name);
  result.number = functions.at(name)(result.number);
  result.type = name == "int" ? Type::whole : (name == "bool" ? Type::boolean : Type::real);
  return result;
}

}  // namespace cttk::cactus
