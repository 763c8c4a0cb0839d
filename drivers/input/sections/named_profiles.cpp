// A named formula or radial table is an abbreviation, which is compiled into each formula that uses it. Only
// arrays, checkpoints and random fields are filled apart.
#include <fmt/format.h>

#include "drivers/input/sections/sections.hpp"

namespace cttk::input {
namespace {

constexpr std::size_t max_named_profiles = 200;

void define_radial_table(const Section& table) {
  const std::function<double(double)> function = read_radial_table(table, "table");
  const std::optional<Real3> center = table.get_three("center", {}).vector();
  if (!function || !center) return;
  const std::string name = table.key() + "\xC2\xB7table";  // the middle dot keeps it from users' names
  table.context().scope.tables[name] = function;
  table.context().named_formulas[table.key()] = about_center(name, *center);
}

void define_profile(const Entry& entry, const ProfileReader& read) {
  Context& context = entry.context();
  if (entry.is<Setting::Table>() && is_radial_table(Section(entry)))
    return define_radial_table(Section(entry));
  const Input input = read(entry);
  if (!input.profile) return;
  if (entry.is<Setting::Table>()) {
    context.named_formulas.erase(entry.key());
    context.named_data[entry.key()] = input.profile;
  } else {
    context.named_formulas[entry.key()] = entry.formula_text().value_or("1");
  }
}

void append_written_out(const std::string& text, const Context& context, std::string& result) {
  for (std::size_t at = 0; at < text.size();) {
    const std::string word = word_at(text, at);
    if (context.named_data.count(word) + context.scope.tables.count(word) > 0) {
      throw BadInput(fmt::format(
          "cannot use '{}': the solution keeps this formula, but no table, array, checkpoint or random field",
          word.substr(0, word.find("\xC2\xB7"))));
    }
    if (context.named_formulas.count(word) > 0) {
      result += '(';
      append_written_out(context.named_formulas.at(word), context, result);
      result += ')';
    } else {
      result += word.empty() ? text.substr(at, 1) : word;
    }
    if (result.size() > max_formula_length) {
      throw BadInput(fmt::format("with its profiles written out, its length is past the limit of {}",
                                 max_formula_length));
    }
    at += std::max<std::size_t>(word.size(), 1);
  }
}

}  // namespace

void read_named_profiles(const Section& profiles, const ProfileReader& read) {
  if (profiles.members().size() > max_named_profiles) {
    return profiles.refuse(fmt::format("more profiles than the limit of {}", max_named_profiles));
  }
  std::vector<Entry> entries;
  for (const Entry& entry : profiles.members()) {
    if (!check_new_name(entry, entry.key())) continue;
    // This stays after a mistake, so that the name's uses add no more.
    profiles.context().named_formulas[entry.key()] = "1";
    entries.push_back(entry);
  }
  define_in_order_of_use(entries, [&](const Entry& entry) { define_profile(entry, read); });
}

std::string self_contained_lapse(const std::string& text, const Context& context) {
  if (names_in(text).count("psi") > 0 && context.names_a_profile("psi")) {
    throw BadInput("'psi' is both the conformal factor and a profile; rename the profile");
  }
  std::string result;
  append_written_out(text, context, result);
  return result;
}

}  // namespace cttk::input
