#include <fmt/format.h>
#include <fmt/ranges.h>

#include "drivers/formula/nearest_name.hpp"
#include "drivers/input/profiles/radial_function.hpp"
#include "drivers/input/sections/sections.hpp"
#include "drivers/input/text/number_table.hpp"
#include "drivers/input/text/text_file.hpp"

namespace cttk::input {
namespace {

// By name, or by number from 1.
std::optional<std::size_t> choose_column(const Entry& entry, const NumberTable& table) {
  if (!entry.is<std::string>()) {
    const std::optional<int> number = entry.integer(1, static_cast<int>(table.columns));
    return number ? std::optional<std::size_t>(*number - 1) : std::nullopt;
  }
  const std::string name = *entry.text();
  if (const auto column = table.find_column(name)) return column;
  if (table.names.empty()) {
    entry.refuse(
        fmt::format("no column '{}': {} has no header with a name for each of its {} columns; give a "
                    "number, counting from 1 (or is there a decimal comma?)",
                    name, table.file, table.columns));
  } else {
    entry.refuse(fmt::format("no column '{}' in {}, whose columns are {}{}", name, table.file,
                             fmt::join(table.names, ", "), suggestion(name, table.names)));
  }
  return std::nullopt;
}

}  // namespace

bool is_radial_table(const Section& profile) { return profile.has("table") || profile.has("column"); }

std::string about_center(const std::string& function, const Real3& center) {
  return fmt::format("{}(sqrt((x - ({}))^2 + (y - ({}))^2 + (z - ({}))^2))", function, center[0], center[1],
                     center[2]);
}

std::function<double(double)> read_radial_table(const Section& table, const std::string& file_key) {
  const Entry file = table.require(file_key);
  const std::optional<std::filesystem::path> path = file.file();
  const std::optional<double> beyond = table.find("beyond").real();
  table.find("column");
  table.find("radius_column");
  if (!path) return {};

  std::function<double(double)> function;
  table.context().report.attempt(file.origin(), [&] {
    const NumberTable numbers = parse_number_table(read_text_file(*path, 64 * mebibyte), path->string());
    if (numbers.columns < 2) throw BadInput(numbers.file + ": a table needs rows with a radius and a value");
    const auto first = static_cast<std::int64_t>(
        numbers.find_column("r").value_or(numbers.find_column("radius").value_or(0)));
    const auto radius = choose_column(table.get("radius_column", first + 1), numbers);
    const Entry column = numbers.columns == 2 ? table.get("column", std::int64_t{radius == 1U ? 1 : 2})
                                              : table.require("column");
    const auto value = choose_column(column, numbers);
    if (!radius || !value) return;
    if (*radius == *value) return column.refuse("this is the column of the radius; columns count from 1");
    function = radial_function(
        {numbers.file, numbers.lines, numbers.finite_column(*radius), numbers.finite_column(*value), beyond});
  });
  return function;
}

void read_tables(const Section& tables) {
  for (const Entry& entry : tables.members()) {
    std::function<double(double)> function = read_radial_table(Section(entry), "file");
    if (!function) function = [](double) { return 1.0; };  // so that the name's uses add no more mistakes
    if (check_new_name(entry, entry.key())) tables.context().scope.tables[entry.key()] = function;
  }
}

}  // namespace cttk::input
