// toml++'s own writer sorts the keys, which would change the order of the fields.
#include <fmt/format.h>

#include <algorithm>

#include "drivers/input/settings/setting.hpp"

namespace cttk::input {
namespace {

std::string spell_key(const std::string& key) {
  const char* bare = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-";
  return !key.empty() && key.find_first_not_of(bare) == std::string::npos ? key : toml_string(key);
}

bool is_list_of_tables(const Setting& setting) {
  return setting.is<Setting::List>() && !setting.children.empty() &&
         std::all_of(setting.children.begin(), setting.children.end(),
                     [](const Setting& child) { return child.is<Setting::Table>(); });
}

void write_table(const Setting& table, const std::string& path, bool in_list, std::string& text) {
  std::string values;
  for (const Setting& child : table.children) {
    if (child.is<Setting::Table>() || is_list_of_tables(child)) continue;
    values += fmt::format("{} = {}\n", spell_key(child.key), to_inline_toml(child));
  }
  if (in_list) {
    text += "\n[[" + path + "]]\n";
  } else if (!path.empty() && !values.empty()) {
    text += "\n[" + path + "]\n";
  }
  text += values;
  for (const Setting& child : table.children) {
    const std::string child_path = (path.empty() ? "" : path + ".") + spell_key(child.key);
    if (child.is<Setting::Table>()) write_table(child, child_path, false, text);
    if (!is_list_of_tables(child)) continue;
    for (const Setting& element : child.children) write_table(element, child_path, true, text);
  }
}

}  // namespace

std::string toml_number(double value) {
  const std::string digits = fmt::format("{}", value);
  return digits.find_first_not_of("-0123456789") == std::string::npos ? digits + ".0" : digits;
}

std::string toml_vector(const Real3& vector) {
  return fmt::format("[{}, {}, {}]", toml_number(vector[0]), toml_number(vector[1]), toml_number(vector[2]));
}

std::string toml_string(const std::string& text) {
  std::string result = "\"";
  for (const char c : text) {
    const auto code = static_cast<unsigned char>(c);
    if (c == '"' || c == '\\') result += '\\';
    result += code < 0x20 || code == 0x7F ? fmt::format("\\u{:04X}", code) : std::string(1, c);
  }
  return result + '"';
}

std::string to_inline_toml(const Setting& setting) {
  if (const auto* flag = std::get_if<bool>(&setting.value)) return *flag ? "true" : "false";
  if (const auto* whole = std::get_if<std::int64_t>(&setting.value)) return std::to_string(*whole);
  if (const auto* real = std::get_if<double>(&setting.value)) return toml_number(*real);
  if (const auto* text = std::get_if<std::string>(&setting.value)) return toml_string(*text);
  const bool is_table = setting.is<Setting::Table>();
  std::string items;
  for (const Setting& child : setting.children) {
    if (!items.empty()) items += ", ";
    items += (is_table ? spell_key(child.key) + " = " : "") + to_inline_toml(child);
  }
  return is_table ? "{ " + items + " }" : "[" + items + "]";
}

std::string to_toml(const Setting& root) {
  std::string text;
  write_table(root, "", false, text);
  return text.erase(0, text.find_first_not_of('\n'));
}

}  // namespace cttk::input
