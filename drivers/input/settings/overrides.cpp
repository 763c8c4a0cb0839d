#include <fmt/format.h>

#include <charconv>
#include <optional>

#include "core/parallel/errors.hpp"
#include "drivers/input/settings/setting.hpp"
#include "drivers/input/text/text_file.hpp"

namespace cttk::input {
namespace {

std::vector<std::string> split_key(std::string key) {
  replace_all(key, "[", ".");
  for (const char* dropped : {"]", "\"", "'"}) replace_all(key, dropped, "");
  replace_all(key, ".", "\n");
  std::vector<std::string> parts;
  for (const std::string_view part : lines_of(key)) parts.emplace_back(trimmed(part));
  return parts;
}

std::optional<std::size_t> as_index(const std::string& part) {
  std::size_t index = 0;
  const auto [end, error] = std::from_chars(part.data(), part.data() + part.size(), index);
  return error == std::errc() && end == part.data() + part.size() ? std::optional(index) : std::nullopt;
}

void place_on_command_line(Setting& setting) {
  setting.place = command_line;
  for (Setting& child : setting.children) place_on_command_line(child);
}

Setting parse_value(const std::string& text) {
  Setting table;
  try {
    table = parse_toml("value = " + text, command_line);
  } catch (const BadInput&) {
    if (text.empty() || text.find_first_of("[{\"'") == 0) throw BadInput("the value is not valid TOML");
    return {"", text, command_line};  // a bare word
  }
  if (table.children.size() > 1) throw BadInput("give each key a --set of its own");
  return table.children.front();
}

// Creates what is missing; the index after a list's last appends to it.
Setting& descend(Setting& parent, const std::string& part) {
  const std::optional<std::size_t> index = as_index(part);
  if (index && parent.is<Setting::Table>() && parent.children.empty() && !parent.key.empty()) {
    parent.value = Setting::List{};
  }
  if (parent.key == "boundary" && parent.is<std::string>()) {
    parent.add("default", parent.value);
    parent.value = Setting::Table{};
  }
  if (parent.is<Setting::List>()) {
    const std::size_t size = parent.children.size();
    if (!index || *index > size) {
      throw BadInput(fmt::format("'{}' is a list of {}, so a number from 0 to {} must follow it, not '{}'",
                                 parent.key, size, size, part));
    }
    if (*index < size) return *std::next(parent.children.begin(), static_cast<long>(*index));
  } else if (!parent.is<Setting::Table>()) {
    throw BadInput(fmt::format("'{}' is a single value, and has no part '{}'", parent.key, part));
  } else if (Setting* child = parent.find(part)) {
    return *child;
  }
  Setting& added = parent.add(parent.is<Setting::List>() ? "" : part, Setting::Table{});
  added.place = command_line;
  return added;
}

}  // namespace

void apply_override(Setting& root, const std::string& assignment) {
  const std::string text = decode_text(assignment, command_line);
  try {
    const std::size_t equals = text.find('=');
    const std::vector<std::string> parts = split_key(text.substr(0, equals));
    if (equals == std::string::npos || parts.empty() || parts.size() > 8)
      throw BadInput("write table.key=VALUE");
    Setting value = parse_value(std::string(trimmed(std::string_view(text).substr(equals + 1))));
    place_on_command_line(value);
    Setting* target = &root;
    for (const std::string& part : parts) target = &descend(*target, part);
    value.key = target->key;
    *target = std::move(value);
  } catch (const BadInput& error) {
    throw BadInput(fmt::format("{} {}: {}", command_line, excerpt(text), error.what()));
  }
}

}  // namespace cttk::input
