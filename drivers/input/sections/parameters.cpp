#include <algorithm>

#include "drivers/input/sections/sections.hpp"

namespace cttk::input {
namespace {

// A parameter may be a formula of others, in any order; but not of itself, however indirectly.
class ParameterResolver {
 public:
  explicit ParameterResolver(const Section& parameters) : scope_(parameters.context().scope) {
    for (const Entry& entry : parameters.members()) {
      if (!check_new_name(entry, entry.key())) continue;
      scope_.parameters[entry.key()] = 1;  // stays after a mistake, so that the name's uses add no more
      entries_.emplace(entry.key(), entry);
    }
  }

  void resolve_all() {
    for (const auto& [name, entry] : entries_) resolve(entry);
  }

 private:
  void resolve(const Entry& entry) {
    if (!started_.insert(entry.key()).second) return;
    chain_.push_back(entry.key());
    for (const std::string& name : names_in(entry.is<std::string>() ? *entry.text() : "")) {
      if (std::find(chain_.begin(), chain_.end(), name) != chain_.end()) {
        entry.refuse("its definition is circular: it uses '" + name + "', which depends on it");
      } else if (entries_.count(name) > 0) {
        resolve(entries_.at(name));
      }
    }
    chain_.pop_back();
    scope_.parameters[entry.key()] = entry.real().value_or(1);
  }

  FormulaScope& scope_;
  std::map<std::string, Entry> entries_;
  std::set<std::string> started_;
  std::vector<std::string> chain_;
};

}  // namespace

bool check_new_name(const Entry& entry, const std::string& name) {
  const FormulaScope& scope = entry.context().scope;
  std::string objection = objection_to_name(name);
  if (scope.parameters.count(name) > 0) objection = "'" + name + "' is already the name of a parameter";
  if (scope.tables.count(name) > 0) objection = "'" + name + "' is already the name of a table";
  if (!objection.empty()) entry.refuse(objection + "; choose another name");
  return objection.empty();
}

void read_parameters(const Section& parameters) {
  if (parameters.members().size() > max_parameters) {
    parameters.refuse("more parameters than the limit of " + std::to_string(max_parameters));
    return;
  }
  ParameterResolver(parameters).resolve_all();
}

}  // namespace cttk::input
