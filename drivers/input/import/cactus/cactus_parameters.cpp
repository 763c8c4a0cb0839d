#include "drivers/input/import/cactus/cactus_parameters.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "drivers/formula/nearest_name.hpp"
#include "drivers/input/text/number.hpp"
#include "drivers/input/text/text_file.hpp"

namespace cttk::cactus {
namespace {

std::string canonical(const std::string& name) {
  if (name.substr(0, 1) == "$") return name;
  std::string key = lower_case(name);
  replace_all(key, "twopuncturesx::", "twopunctures::");
  replace_all(key, "admbasex::", "admbase::");
  replace_all(key, "hydrobasex::", "hydrobase::");
  return key;
}

bool is_of_thorn(const std::string& key, const std::string& thorn) { return key.rfind(thorn + "::", 0) == 0; }

}  // namespace

CactusParameters::CactusParameters(const std::string& text, std::string name) : name_(std::move(name)) {
  assignments_["$pi"] = {0, "$pi", Value{Value::Type::real, std::acos(-1.0)}};
  for (const Statement& statement : statements_of(text)) read(statement);
  report_.throw_if_refused();  // what follows such a mistake is in doubt
}

void CactusParameters::read(const Statement& statement) {
  report_.attempt(fmt::format("{}:{}", name_, statement.line), [&] {
    if (!statement.closed) throw BadInput("a quote or bracket is not closed");
    if (lower_case(statement.target) == "activethorns" || statement.value.rfind("!DESC", 0) == 0) return;
    if (statement.target.empty())
      throw BadInput("'" + excerpt(statement.value) + "' is not Thorn::name = value");
    if (statement.target[0] != '$' && statement.target.find("::") == std::string::npos)
      throw BadInput("'" + excerpt(statement.target) + "' is neither Thorn::name nor a $variable");
    // A string with an odd quote in a comment could swallow the keys that follow.
    if (statement.value.find('"') != std::string::npos &&
        lower_case(statement.value).find("twopunctures::par_") != std::string::npos) {
      throw BadInput("this string runs on over keys of TwoPunctures; close its quote");
    }
    std::string key;
    try {
      key =
          canonical(assigned_name(statement.target, [&](const std::string& name) { return look_up(name); }));
    } catch (const BadInput&) {
      if (statement.target[0] == '$' || is_of_thorn(canonical(statement.target), "twopunctures")) throw;
      return;  // another thorn's index
    }
    const std::vector<std::string> elements = list_elements(statement.value);
    if (elements.empty()) assign(key, {statement.line, statement.target}, statement.value);
    for (std::size_t n = 0; n < elements.size(); ++n)
      assign(fmt::format("{}[{}]", key, n), {statement.line, fmt::format("{}[{}]", statement.target, n)},
             elements[n]);
  });
}

void CactusParameters::assign(const std::string& key, Assignment assignment, const std::string& expression) {
  try {
    Value value = evaluate(expression, [&](const std::string& name) { return look_up(name); });
    if (const std::optional<double> quoted = parse_number(trimmed(value.text));
        quoted && key[0] != '$' && value.text.find('/') == std::string::npos)
      value = {Value::Type::real, *quoted, "", value.doubt};
    if (key[0] != '$' && value.is_number() && value.number == std::trunc(value.number))
      value.type = is_of_thorn(key, "twopunctures") ? Value::Type::real : Value::Type::whole_or_real;
    assignment.value = value;
  } catch (const BadInput& error) {
    assignment.failure = error.what();
  }
  if (const auto earlier = assignments_.find(key); earlier != assignments_.end()) {
    const std::optional<Value>&before = earlier->second.value, &now = assignment.value;
    const bool same = before && now && before->number == now->number && before->text == now->text;
    assignment.contradicted_line = same ? earlier->second.contradicted_line : earlier->second.line;
  }
  assignments_[key] = assignment;
}

Value CactusParameters::look_up(const std::string& name) const {
  const auto found = assignments_.find(canonical(name));
  if (found == assignments_.end()) throw BadInput("'" + excerpt(name) + "' is not set above this line");
  const Assignment& assignment = found->second;
  if (assignment.value) return *assignment.value;
  // Only the first cause, however long the chain.
  const bool passed_on = assignment.failure.rfind("in line ", 0) == 0;
  throw BadInput(passed_on ? assignment.failure
                           : fmt::format("in line {}, {}", assignment.line, assignment.failure));
}

bool CactusParameters::has(const std::string& key) const { return assignments_.count(canonical(key)) > 0; }

std::string CactusParameters::origin(const std::string& key) const {
  if (!has(key)) return fmt::format("{}: {}", name_, excerpt(key));
  const Assignment& assignment = assignments_.at(canonical(key));
  return fmt::format("{}:{}: {}", name_, assignment.line, excerpt(assignment.spelling));
}

void CactusParameters::pass_over(const std::string& key) {
  if (has(key)) assignments_.at(canonical(key)).taken = true;
}

std::optional<Value> CactusParameters::take(const std::string& key) {
  if (!has(key)) return std::nullopt;
  Assignment& assignment = assignments_.at(canonical(key));
  if (std::exchange(assignment.taken, true)) return assignment.value;
  if (assignment.contradicted_line > 0)
    refuse(key, fmt::format("has another value in line {}; keep one", assignment.contradicted_line));
  if (!assignment.value) refuse(key, assignment.failure);
  if (assignment.value && !assignment.value->doubt.empty()) warn(key, assignment.value->doubt);
  return assignment.value;
}

double CactusParameters::real(const std::string& key, double fallback) {
  const std::optional<Value> value = take(key);
  if (!value) return fallback;
  if (value->is_number() && std::abs(value->number) < 1e50) return value->number;
  refuse(key, "must be a finite number" +
                  (value->text.empty() ? "" : ", not the text '" + excerpt(value->text) + "'"));
  return fallback;
}

Real3 CactusParameters::vector(const std::string& key) {
  if (take(key)) refuse(key, "needs an index from [0] to [2], or a list of three numbers");
  return {real(key + "[0]", 0), real(key + "[1]", 0), real(key + "[2]", 0)};
}

bool CactusParameters::flag(const std::string& key, bool fallback) {
  const std::optional<Value> value = take(key);
  if (!value) return fallback;
  const std::string word =
      value->type == Value::Type::text ? lower_case(value->text) : fmt::format("{}", value->number);
  for (const char* yes : {"1", "yes", "y", "true", "t"})
    if (word == yes) return true;
  for (const char* no : {"0", "no", "n", "false", "f"})
    if (word == no) return false;
  refuse(key, "must be yes or no, not '" + excerpt(word) + "'");
  return fallback;
}

std::string CactusParameters::word(const std::string& key, const std::string& fallback) {
  const std::optional<Value> value = take(key);
  if (!value) return fallback;
  return value->type == Value::Type::text ? lower_case(value->text) : fmt::format("{}", value->number);
}

std::vector<std::string> CactusParameters::not_taken(const std::string& start) const {
  std::vector<std::string> keys;
  for (const auto& [key, assignment] : assignments_)
    if (!assignment.taken && key.rfind(lower_case(start), 0) == 0) keys.push_back(key);
  return keys;
}

}  // namespace cttk::cactus
