#include <fmt/format.h>

#include "drivers/input/sections/sections.hpp"

namespace cttk::input {
namespace {

std::string hint_value(const Entry& hint) {
  if (hint.is<bool>()) return hint.flag().value_or(false) ? "true" : "false";
  if (hint.is<std::int64_t>()) return std::to_string(hint.whole(-1, std::int64_t{1} << 53).value_or(0));
  return hint.text().value_or("none");
}

// MPI would abort on others. These lengths are Open MPI's, which are the least.
bool fits_hint(const std::string& text, std::size_t longest) {
  return text.size() <= longest && text.find('\0') == std::string::npos &&
         text.find_first_not_of(' ') != std::string::npos;
}

}  // namespace

OutputInput read_output(const Section& output) {
  OutputInput input;
  input.minimal = output.get("fields", std::string("all")).choice<bool>({"all", "minimal"}).value_or(false);
  for (const Entry& hint : Section(output.find("hints")).members()) {
    const std::string& value = input.hints[hint.key()] = hint_value(hint);
    if (!fits_hint(hint.key(), 35) || !fits_hint(value, 255))
      hint.refuse("an MPI-IO hint needs a name of 1 to 35 characters and a value of 1 to 255");
  }
  return input;
}

}  // namespace cttk::input
