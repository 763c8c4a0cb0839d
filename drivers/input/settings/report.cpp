#include "drivers/input/settings/report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "drivers/formula/nearest_name.hpp"
#include "drivers/input/text/text_file.hpp"

namespace cttk::input {
namespace {

constexpr std::size_t max_mistakes_shown = 100;

// Calls visit(table, path) for each table that was read.
template <class Visit>
void for_each_table(const Setting& setting, const std::string& path, const Visit& visit) {
  if (!setting.known_keys.empty()) visit(setting, path);
  std::size_t index = 0;
  for (const Setting& child : setting.children) {
    const std::string part = setting.is<Setting::List>() ? std::to_string(index++) : child.key;
    for_each_table(child, path + part + ".", visit);
  }
}

}  // namespace

void Report::refuse(const std::string& origin, const std::string& cause) {
  const auto holds_origin = [&](const std::string& line) {
    return origin.compare(0, line.size(), line) == 0;
  };
  if (std::any_of(refused_lines_.begin(), refused_lines_.end(), holds_origin))
    ++unspoken_;
  else
    mistakes_.push_back(origin.empty() ? cause : origin + ": " + cause);
}

void Report::refuse_line(const std::string& place, const std::string& cause) {
  mistakes_.push_back(place + ": " + cause);
  refused_lines_.push_back(place + ":");
}

void Report::refuse_unknown_keys(const Setting& root) {
  std::map<std::string, std::string> homes;
  for_each_table(root, "", [&](const Setting& table, const std::string& path) {
    for (const std::string& key : table.known_keys) homes.try_emplace(key, path + key);
  });
  const auto earlier = static_cast<long>(mistakes_.size());
  for_each_table(root, "", [&](const Setting& table, const std::string& path) {
    for (const Setting& child : table.children) {
      if (child.read) continue;
      std::string advice = suggestion(child.key, table.known_keys);
      if (advice.empty() && homes.count(child.key) > 0) advice = "; did you mean '" + homes[child.key] + "'?";
      if (advice.empty()) advice = fmt::format("; the keys here are {}", fmt::join(table.known_keys, ", "));
      refuse(fmt::format("{}: {}{}", child.place, path, excerpt(child.key)), "unknown key" + advice);
    }
  });
  // They come first, since a misspelt key is often the cause of the other mistakes.
  std::rotate(mistakes_.begin(), mistakes_.begin() + earlier, mistakes_.end());
}

void Report::throw_if_refused() const {
  if (mistakes_.empty()) return;
  const std::size_t shown = std::min(mistakes_.size(), max_mistakes_shown);
  std::string message = fmt::format("{}", fmt::join(mistakes_.data(), mistakes_.data() + shown, "\n"));
  if (shown < mistakes_.size()) message += fmt::format("\nand {} more mistakes", mistakes_.size() - shown);
  throw BadInput(message);
}

}  // namespace cttk::input
