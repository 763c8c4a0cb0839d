#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "drivers/formula/nearest_name.hpp"
#include "drivers/input/settings/section.hpp"
#include "drivers/input/text/text_file.hpp"

namespace cttk::input {

Entry Entry::member(Setting* child, const std::string& part) const {
  if (child != nullptr) child->read = true;
  return {child, child != nullptr ? child->place : place_, path_.empty() ? part : path_ + "." + part,
          *context_};
}

std::vector<Entry> Entry::members() const {
  std::vector<Entry> entries;
  if (setting_ == nullptr) return entries;
  for (Setting& child : setting_->children) {
    entries.push_back(
        member(&child, is<Setting::List>() ? std::to_string(entries.size()) : excerpt(child.key)));
  }
  return entries;
}

std::nullopt_t Entry::expected(const std::string& what) const {
  if (setting_ != nullptr)
    refuse(fmt::format("must be {}, not {}", what, excerpt(to_inline_toml(*setting_))));
  return std::nullopt;
}

std::optional<double> Entry::real() const {
  std::optional<double> value;
  if (is<std::int64_t>()) value = static_cast<double>(std::get<std::int64_t>(setting_->value));
  if (is<double>()) value = std::get<double>(setting_->value);
  if (is<std::string>()) {
    const auto evaluate = [&] {
      const std::string formula = formula_text().value_or("");
      for (const std::string& name : names_in(formula)) {
        if (context_->names_a_profile(name)) throw BadInput("'" + name + "' is a profile, not a parameter");
      }
      value = Formula(formula, {}, context_->scope).constant();
    };
    if (!context_->report.attempt(origin() + ": must be a number", evaluate)) return std::nullopt;
  }
  if (!value) return expected("a number");
  if (!std::isfinite(*value)) return expected("a finite number (it is NaN or infinite)");
  return value;
}

std::optional<double> Entry::positive() const {
  const std::optional<double> value = real();
  if (value && *value <= 0) return expected("positive");
  return value;
}

std::optional<std::int64_t> Entry::whole(std::int64_t least, std::int64_t most) const {
  const std::optional<double> value = real();
  if (!value) return std::nullopt;
  if (*value != std::floor(*value)) return expected("a whole number");
  if (*value < static_cast<double>(least)) return expected(fmt::format("at least {}", least));
  if (*value > static_cast<double>(most) || (*value >= 0x1p63 && !is<std::int64_t>())) {
    return expected(fmt::format("within the limit of {}", most));
  }
  return is<std::int64_t>() ? std::get<std::int64_t>(setting_->value) : static_cast<std::int64_t>(*value);
}

std::optional<int> Entry::integer(int least, int most) const {
  const std::optional<std::int64_t> value = whole(least, most);
  return value ? std::optional(static_cast<int>(*value)) : std::nullopt;
}

std::optional<bool> Entry::flag() const {
  if (is<bool>()) return std::get<bool>(setting_->value);
  const std::string word = is<std::string>() ? lower_case(*text()) : "";
  if (word == "true" || word == "false") return word == "true";
  return expected("true or false");
}

std::optional<std::string> Entry::text() const {
  if (!is<std::string>()) return expected("text in quotes");
  return std::get<std::string>(setting_->value);
}

std::optional<std::string> Entry::formula_text() const {
  if (is<std::string>()) {
    context_->used_names.merge(names_in(std::get<std::string>(setting_->value)));
    return text();
  }
  if (!is<double>() && !is<std::int64_t>()) return expected("a number, or a formula in quotes");
  const std::optional<double> value = real();
  return value ? std::optional(fmt::format("{}", *value)) : std::nullopt;
}

std::optional<std::filesystem::path> Entry::file() const {
  const std::optional<std::string> name = text();
  if (!name) return std::nullopt;
  std::error_code ignored;
  std::filesystem::path path = context_->folder / *name;
  // A shell completes names from the working directory.
  if (from_command_line() && !exists(path, ignored) && std::filesystem::exists(*name, ignored)) path = *name;
  path = absolute(path, ignored);
  if (!is_regular_file(path, ignored)) {
    refuse(fmt::format("there is no file {} (paths start at the run file's folder)", path.string()));
    return std::nullopt;
  }
  replace(path.string());
  return path;
}

std::vector<Entry> Entry::three() const {
  if (is<Setting::List>() && setting_->children.size() == 3) return members();
  const bool too_many = is<Setting::List>() && setting_->children.size() > 3;
  expected(too_many ? "a list of three values (is there a decimal comma?)" : "a list of three values");
  return {};
}

std::optional<Real3> Entry::vector() const {
  Real3 result{};
  int good = 0;
  for (const Entry& component : three()) {
    if (const auto value = component.real()) result[good++] = *value;
  }
  return good == 3 ? std::optional(result) : std::nullopt;
}

std::optional<Int3> Entry::per_axis(int least, int most) const {
  if (!is<Setting::List>()) {
    const std::optional<int> all = integer(least, most);
    return all ? std::optional(Int3{*all, *all, *all}) : std::nullopt;
  }
  Int3 result{};
  int good = 0;
  for (const Entry& component : three()) {
    if (const auto value = component.integer(least, most)) result[good++] = *value;
  }
  return good == 3 ? std::optional(result) : std::nullopt;
}

std::optional<std::size_t> Entry::index_in(const std::vector<std::string>& names) const {
  if (setting_ == nullptr) return std::nullopt;
  const std::string word = is<std::string>() ? lower_case(std::string(trimmed(*text()))) : "";
  for (std::size_t index = 0; index < names.size(); ++index) {
    if (word != names[index]) continue;
    replace(word);
    return index;
  }
  refuse(fmt::format("must be one of \"{}\", not {}{}", fmt::join(names, "\", \""),
                     excerpt(to_inline_toml(*setting_)), suggestion(word, names)));
  return std::nullopt;
}

}  // namespace cttk::input
