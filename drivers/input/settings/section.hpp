// Typed access to one table of the run file.
#pragma once

#include <filesystem>
#include <optional>

#include "drivers/input/profiles/formula_of_position.hpp"
#include "drivers/input/settings/report.hpp"
#include "kernels/base/vec3.hpp"

namespace cttk::input {

// What all tables of one run file share.
struct Context {
  std::filesystem::path folder;
  FormulaScope scope;  // the parameters and the tables
  Report report;
  std::map<std::string, std::string> named_formulas{};  // these two hold [profiles]
  NamedData named_data{};
  std::set<std::string> used_names{};  // the words of every formula so far

  bool names_a_profile(const std::string& name) const {
    return named_formulas.count(name) + named_data.count(name) > 0;
  }
  FormulaScope scope_of_position() const { return {scope.parameters, scope.tables, named_formulas}; }
};

// A key and its value. A conversion that fails records the mistake and returns nothing.
// An absent key converts to nothing, silently; Section::require() reports it.
class Entry {
 public:
  Entry(Setting* setting, std::string place, std::string path, Context& context)
      : setting_(setting), place_(std::move(place)), path_(std::move(path)), context_(&context) {}

  explicit operator bool() const { return setting_ != nullptr; }
  template <class T>
  bool is() const {
    return setting_ != nullptr && setting_->is<T>();
  }
  const std::string& key() const { return setting_->key; }
  bool from_command_line() const { return place_ == command_line; }
  std::string origin() const { return place_ + ": " + path_; }
  Context& context() const { return *context_; }

  void refuse(const std::string& cause) const { context_->report.refuse(origin(), cause); }
  void warn(const std::string& cause) const { context_->report.warn(origin(), cause); }
  void replace(Setting::Value value) const { setting_->value = std::move(value); }

  // Numbers are finite, and may be written as formulas of the parameters.
  std::optional<double> real() const;
  std::optional<double> positive() const;
  std::optional<std::int64_t> whole(std::int64_t least, std::int64_t most) const;
  std::optional<int> integer(int least, int most) const;
  std::optional<bool> flag() const;
  std::optional<std::string> text() const;
  std::optional<std::string> formula_text() const;  // a string or a number
  std::optional<std::filesystem::path> file() const;
  std::optional<Real3> vector() const;
  std::optional<Int3> per_axis(int least, int most) const;  // three whole numbers, or one for all
  std::vector<Entry> three() const;                         // empty after a mistake

  // The names are in the order of the enumerators.
  template <class Enum>
  std::optional<Enum> choice(const std::vector<std::string>& names) const {
    const std::optional<std::size_t> index = index_in(names);
    return index ? std::optional(static_cast<Enum>(*index)) : std::nullopt;
  }

  // The members of a table or the elements of a list.
  std::vector<Entry> members() const;

 protected:
  Entry member(Setting* child, const std::string& part) const;
  std::nullopt_t expected(const std::string& what) const;

  Setting* setting_;

 private:
  std::optional<std::size_t> index_in(const std::vector<std::string>& names) const;

  std::string place_;
  std::string path_;
  Context* context_;
};

// An entry that must be a table. If it is absent or is not one, it has no keys.
class Section : public Entry {
 public:
  explicit Section(const Entry& entry);

  bool has(const std::string& key) const { return setting_ != nullptr && setting_->find(key) != nullptr; }
  Entry find(const std::string& key) const;
  Entry require(const std::string& key) const;

  // A default is written into the tree, and so into the run file that the solution keeps.
  Entry get(const std::string& key, const Setting::Value& fallback) const;
  Entry get_three(const std::string& key, const Real3& fallback) const;
  Section section(const std::string& key) const { return Section(get(key, Setting::Table{})); }

  // The tables of [[key]].
  std::vector<Section> sections(const std::string& key) const;
};

}  // namespace cttk::input
