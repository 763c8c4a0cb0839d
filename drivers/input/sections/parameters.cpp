#include "drivers/input/sections/sections.hpp"

namespace cttk::input {

void read_parameters(const Section& parameters) {
  if (parameters.members().size() > max_parameters) {
    parameters.refuse("more parameters than the limit of " + std::to_string(max_parameters));
    return;
  }
  std::map<std::string, double>& values = parameters.context().scope.parameters;
  std::vector<Entry> entries;
  for (const Entry& entry : parameters.members()) {
    if (!check_new_name(entry, entry.key())) continue;
    values[entry.key()] = 1;  // stays after a mistake, so that the name's uses add no more
    entries.push_back(entry);
  }
  define_in_order_of_use(entries,
                         [&](const Entry& entry) { values[entry.key()] = entry.real().value_or(1); });
}

}  // namespace cttk::input
