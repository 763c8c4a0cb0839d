// What parameters, tables and profiles have in common: each gives a name to formulas.
#include <algorithm>

#include "drivers/input/sections/sections.hpp"

namespace cttk::input {
namespace {

class OrderOfUse {
 public:
  OrderOfUse(const std::vector<Entry>& entries, std::function<void(const Entry&)> define)
      : define_(std::move(define)) {
    for (const Entry& entry : entries) entries_.emplace(entry.key(), entry);
  }

  void visit(const Entry& entry) {
    if (!started_.insert(entry.key()).second) return;
    chain_.push_back(entry.key());
    bool circular = false;
    for (const std::string& name : names_in(entry.is<std::string>() ? entry.text().value_or("") : "")) {
      if (std::find(chain_.begin(), chain_.end(), name) != chain_.end()) {
        entry.refuse("its definition is circular: it uses '" + name + "', which depends on it");
        circular = true;
      } else if (entries_.count(name) > 0) {
        visit(entries_.at(name));
      }
    }
    chain_.pop_back();
    if (!circular) define_(entry);
  }

 private:
  std::function<void(const Entry&)> define_;
  std::map<std::string, Entry> entries_;
  std::set<std::string> started_;
  std::vector<std::string> chain_;
};

}  // namespace

bool check_new_name(const Entry& entry, const std::string& name) {
  const Context& context = entry.context();
  std::string objection = objection_to_name(name);
  const std::string taken = "'" + name + "' is already the name of a ";
  if (context.scope.parameters.count(name) > 0) objection = taken + "parameter";
  if (context.scope.tables.count(name) > 0) objection = taken + "table";
  if (context.names_a_profile(name)) objection = taken + "profile";
  if (!objection.empty()) entry.refuse(objection + "; choose another name");
  return objection.empty();
}

void define_in_order_of_use(const std::vector<Entry>& entries,
                            const std::function<void(const Entry&)>& define) {
  OrderOfUse order(entries, define);
  for (const Entry& entry : entries) order.visit(entry);
}

void warn_of_unused_names(const Section& root) {
  for (const char* table : {"parameters", "tables", "profiles"}) {
    for (const Entry& entry : root.find(table).members()) {
      if (root.context().used_names.count(entry.key()) == 0) entry.warn("has no effect: no formula uses it");
    }
  }
}

}  // namespace cttk::input
