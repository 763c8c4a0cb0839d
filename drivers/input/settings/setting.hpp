// The run file as a tree. Unlike toml++'s it keeps the order of the keys, and what was read of them.
#pragma once

#include <cstdint>
#include <list>
#include <string>
#include <variant>
#include <vector>

#include "kernels/base/vec3.hpp"

namespace cttk::input {

struct Setting {
  struct Table {};
  struct List {};
  using Value = std::variant<Table, List, bool, std::int64_t, double, std::string>;

  std::string key;  // empty in a list
  Value value;
  std::string place;              // "run.toml:12", or "--set"
  std::list<Setting> children{};  // a list, so that references stay valid when defaults are added
  bool read = false;
  std::vector<std::string> known_keys{};  // of a table: those that were looked for

  template <class T>
  bool is() const {
    return std::holds_alternative<T>(value);
  }

  Setting* find(const std::string& name) {
    for (Setting& child : children) {
      if (child.key == name) return &child;
    }
    return nullptr;
  }

  Setting& add(const std::string& name, Value content) {
    return children.emplace_back(Setting{name, std::move(content), place});
  }
};

constexpr const char* command_line = "--set";

class Report;

// Reports each line whose value is not TOML, and reads on. Throws BadInput at other errors of syntax, such as
// an open bracket, which leave the meaning of later lines in doubt.
Setting parse_toml(std::string text, const std::string& name, Report& report);

// Throws BadInput at any error of syntax.
Setting parse_toml(const std::string& text, const std::string& name);

// Applies "table.key=VALUE", or throws BadInput.
void apply_override(Setting& root, const std::string& assignment);

std::string to_toml(const Setting& root);

std::string toml_number(double value);
std::string toml_vector(const Real3& vector);
std::string toml_string(const std::string& text);

// One value as it would stand after an equals sign.
std::string to_inline_toml(const Setting& setting);

}  // namespace cttk::input
