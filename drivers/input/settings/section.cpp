#include "drivers/input/settings/section.hpp"

#include <algorithm>

namespace cttk::input {

Section::Section(const Entry& entry) : Entry(entry) {
  if (is<Setting::Table>()) return;
  expected("a table");
  setting_ = nullptr;
}

Entry Section::find(const std::string& key) const {
  if (setting_ == nullptr) return member(nullptr, key);
  std::vector<std::string>& known = setting_->known_keys;
  if (std::find(known.begin(), known.end(), key) == known.end()) known.push_back(key);
  return member(setting_->find(key), key);
}

Entry Section::require(const std::string& key) const {
  Entry entry = find(key);
  if (!entry && setting_ != nullptr) entry.refuse("this key is required, but missing");
  return entry;
}

Entry Section::get(const std::string& key, const Setting::Value& fallback) const {
  if (setting_ != nullptr && setting_->find(key) == nullptr) setting_->add(key, fallback);
  return find(key);
}

Entry Section::get_three(const std::string& key, const Real3& fallback) const {
  if (setting_ != nullptr && setting_->find(key) == nullptr) {
    Setting& list = setting_->add(key, Setting::List{});
    for (int axis = 0; axis < 3; ++axis) list.add("", fallback[axis]);
  }
  return find(key);
}

std::vector<Section> Section::sections(const std::string& key) const {
  const Entry entry = find(key);
  if (!entry.is<Setting::List>()) return entry ? std::vector{Section(entry)} : std::vector<Section>{};
  std::vector<Section> tables;
  for (const Entry& element : entry.members()) tables.emplace_back(element);
  return tables;
}

}  // namespace cttk::input
