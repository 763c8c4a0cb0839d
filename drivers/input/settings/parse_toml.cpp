#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>

#include "core/parallel/errors.hpp"
#include "drivers/input/settings/setting.hpp"
#include "drivers/input/text/text_file.hpp"

namespace cttk::input {
namespace {

// toml++ recurses once for each dot in a key, so a line without a limit could overflow the stack.
constexpr std::size_t max_line_length = 32768;
constexpr int max_depth = 16;

Setting convert(const toml::node& node, const std::string& key, const std::string& name, int depth) {
  Setting setting{key, Setting::Table{},
                  depth == 0 ? name : fmt::format("{}:{}", name, node.source().begin.line)};
  if (depth > max_depth) {
    throw BadInput(fmt::format("{}: the nesting is deeper than the limit of {}", setting.place, max_depth));
  }
  if (const auto* table = node.as_table()) {
    std::vector<std::pair<std::string, const toml::node*>> entries;
    for (const auto& [child_key, child] : *table) entries.emplace_back(child_key.str(), &child);
    std::sort(entries.begin(), entries.end(), [](const auto& a, const auto& b) {
      return a.second->source().begin < b.second->source().begin;
    });
    for (const auto& [child_key, child] : entries) {
      setting.children.push_back(convert(*child, child_key, name, depth + 1));
    }
  } else if (const auto* array = node.as_array()) {
    setting.value = Setting::List{};
    for (const toml::node& child : *array) setting.children.push_back(convert(child, "", name, depth + 1));
  } else if (node.is_boolean()) {
    setting.value = node.as_boolean()->get();
  } else if (node.is_integer()) {
    setting.value = node.as_integer()->get();
  } else if (node.is_floating_point()) {
    setting.value = node.as_floating_point()->get();
  } else if (node.is_string()) {
    setting.value = node.as_string()->get();
  } else {
    throw BadInput(fmt::format("{}: {}: no key takes a date or a time", setting.place, key));
  }
  return setting;
}

// The usual slips, which toml++ describes only in terms of its grammar.
const char* advice_for(std::string_view line) {
  const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
  line = line.substr(0, line.find('#'));
  if (line.find("\xE2\x80\x9C") != std::string_view::npos) return "; use straight quotes";
  if (line.find('\\') != std::string_view::npos) return "; write a path with / or in single quotes";
  const std::size_t equals = line.find('=');
  const std::string_view key = line.substr(0, equals);
  if (std::any_of(key.begin(), key.end(), [](unsigned char c) { return c >= 0x80; })) {
    return "; a name with Greek or accented letters goes in quotes";
  }
  if (equals == std::string_view::npos) return "; a line is key = value, [table], or a comment after #";
  const std::string value(trimmed(line.substr(equals + 1)));
  if (value.empty() || value[0] == '"' || value[0] == '\'') return "";
  for (std::size_t at = 0; at < value.size(); ++at) {
    const bool after_digit = at > 0 && is_digit(value[at - 1]), before_digit = is_digit(value[at + 1]);
    if (value[at] == ',' && after_digit && before_digit && value[0] != '[') {
      return "; this looks like a decimal comma: write a point (or [ ] around a list)";
    }
    if (value[at] == '.' && after_digit != before_digit)
      return "; a decimal point needs a digit on each side";
  }
  return value[0] == '[' || value[0] == '{' ? "" : "; words and formulas go in quotes, lists in [ ]";
}

}  // namespace

Setting parse_toml(const std::string& text, const std::string& name) {
  const std::vector<std::string_view> lines = lines_of(text);
  for (std::size_t n = 0; n < lines.size(); ++n) {
    if (lines[n].size() <= max_line_length) continue;
    throw BadInput(
        fmt::format("{}:{}: this line is too long: its length is {} bytes, and the limit is {}: {}", name,
                    n + 1, lines[n].size(), max_line_length, excerpt(lines[n])));
  }
  try {
    return convert(toml::parse(text), "", name, 0);
  } catch (const toml::parse_error& error) {
    const std::size_t number = error.source().begin.line;
    const std::string_view line = number >= 1 && number <= lines.size() ? lines[number - 1] : "";
    throw BadInput(fmt::format("{}:{}: '{}' is not valid TOML{} ({})", name, number, excerpt(line),
                               advice_for(line), error.description()));
  }
}

}  // namespace cttk::input
