#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <optional>

#include "drivers/input/settings/report.hpp"
#include "drivers/input/text/text_file.hpp"

namespace cttk::input {
namespace {

// toml++ recurses once for each dot in a key, so a line without a limit could overflow the stack.
constexpr std::size_t max_line_length = 32768;
constexpr int max_depth = 16;
constexpr std::size_t max_mended_lines = 20;  // each costs a reading of the whole text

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

// Where a line's value starts, if the line is one whole assignment: no later line then depends on that value.
std::optional<std::size_t> start_of_whole_value(std::string_view line) {
  line = line.substr(0, line.find('#'));
  const auto count = [&](char c) { return std::count(line.begin(), line.end(), c); };
  const auto has = [&](const char* part) { return line.find(part) != std::string_view::npos; };
  if (!has("=") || has(R"(""")") || has("'''") || count('[') != count(']')) return std::nullopt;
  return line.find('=') + 1;
}

void require_short_lines(const std::vector<std::string_view>& lines, const std::string& name) {
  for (std::size_t n = 0; n < lines.size(); ++n) {
    if (lines[n].size() <= max_line_length) continue;
    throw BadInput(
        fmt::format("{}:{}: this line is too long: its length is {} bytes, and the limit is {}: {}", name,
                    n + 1, lines[n].size(), max_line_length, excerpt(lines[n])));
  }
}

}  // namespace

Setting parse_toml(std::string text, const std::string& name, Report& report) {
  require_short_lines(lines_of(text), name);
  for (std::size_t last_mended = 0;;) {
    try {
      return convert(toml::parse(text), "", name, 0);
    } catch (const toml::parse_error& error) {
      const std::vector<std::string_view> lines = lines_of(text);
      const std::size_t number = error.source().begin.line;
      if (number <= last_mended) report.throw_if_refused();  // it was not the value that was at fault
      const std::string_view line = number >= 1 && number <= lines.size() ? lines[number - 1] : "";
      report.refuse_line(
          fmt::format("{}:{}", name, number),
          fmt::format("'{}' is not valid TOML{} ({})", excerpt(line), advice_for(line), error.description()));
      const std::optional<std::size_t> value = start_of_whole_value(line);
      if (!value || report.mistakes() >= max_mended_lines) report.throw_if_refused();
      // No key takes a NaN, so the sections go on as they do after any other bad value.
      text.replace(line.data() - text.data() + *value, line.size() - *value, "nan");
      last_mended = number;
    } catch (const BadInput& error) {
      report.refuse("", error.what());
      report.throw_if_refused();
    }
  }
}

Setting parse_toml(const std::string& text, const std::string& name) {
  Report report;
  Setting tree = parse_toml(text, name, report);
  report.throw_if_refused();
  return tree;
}

}  // namespace cttk::input
