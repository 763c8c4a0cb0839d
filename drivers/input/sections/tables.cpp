#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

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
  if (const auto column = table.find_column(name)) {
    if (std::count(table.names.begin(), table.names.end(), table.names[*column]) > 1)
      entry.warn(fmt::format("several columns have this name; the first, number {}, is taken", *column + 1));
    return column;
  }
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

// This and at_even_steps() return no file after a mistake in a key.
RadialSamples with_radii_in_a_column(const Section& table, const NumberTable& numbers) {
  const std::vector<std::size_t>& filled = numbers.filled_columns;
  if (numbers.rows() == 0) throw BadInput(numbers.file + ": there are no rows of numbers");
  if (numbers.columns < 2) {
    throw BadInput(numbers.file +
                   ": a table needs rows with a radius and a value; for values alone, give the "
                   "step in radius as `spacing`");
  }
  const auto number_of = [](std::size_t column) { return static_cast<std::int64_t>(column) + 1; };
  const std::size_t first =
      numbers.find_column("r").value_or(numbers.find_column("radius").value_or(filled[0]));
  const auto radius = choose_column(table.get("radius_column", number_of(first)), numbers);
  const Entry column = filled.size() == 2
                           ? table.get("column", number_of(filled[radius == filled[1] ? 0 : 1]))
                           : table.require("column");
  const auto value = choose_column(column, numbers);
  if (!radius || !value) return {};
  if (*radius == *value) {
    column.refuse("this is the column of the radius; columns count from 1");
    return {};
  }
  return {numbers.file, numbers.lines, numbers.finite_column(*radius), numbers.finite_column(*value), {}};
}

RadialSamples at_even_steps(const Section& table, const NumberTable& numbers) {
  const std::optional<double> spacing = table.find("spacing").positive();
  const std::optional<double> first = table.get("first_radius", std::int64_t{0}).real();
  const std::vector<std::size_t>& filled = numbers.filled_columns;
  RadialSamples samples{numbers.file, numbers.lines, {}, {}, {}};
  if (numbers.rows() <= 1 && !table.has("column")) {  // the values stand in one row, as in a flat list
    for (std::size_t n = 0; n < numbers.columns; ++n) samples.values.push_back(numbers.finite_column(n)[0]);
    samples.lines.resize(numbers.columns, numbers.rows() == 0 ? 1 : numbers.lines[0]);
  } else if (filled.size() == 1 && !table.has("column")) {
    samples.values = numbers.finite_column(filled[0]);
  } else if (const auto column = choose_column(table.require("column"), numbers)) {
    samples.values = numbers.finite_column(*column);
  } else {
    return {};
  }
  if (!spacing || !first) return {};
  for (std::size_t n = 0; n < samples.values.size(); ++n) {
    samples.radii.push_back(*first + static_cast<double>(n) * *spacing);
  }
  return samples;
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
  const Entry column = table.find("column"), radius_column = table.find("radius_column");
  const Entry spacing = table.find("spacing"), first_radius = table.find("first_radius");
  if (spacing && radius_column) radius_column.refuse("give radius_column or spacing, not both");
  if (first_radius && !spacing) first_radius.refuse("is only for a table without radii, beside `spacing`");
  if (!path) return {};

  std::function<double(double)> function;
  table.context().report.attempt(file.origin(), [&] {
    const std::string text = read_text_file(*path, 64 * mebibyte);
    std::optional<NumberTable> numbers;
    if (spacing && !column) numbers = parse_single_column(text, path->string());
    if (!numbers) numbers = parse_number_table(text, path->string());
    RadialSamples samples =
        spacing ? at_even_steps(table, *numbers) : with_radii_in_a_column(table, *numbers);
    if (spacing) warn_of_shifted_rows(file, text, samples);
    samples.beyond = beyond;
    if (samples.file.empty()) return;
    const bool named = numbers->find_column("r") || numbers->find_column("radius");
    if (!spacing && !radius_column && !named && numbers->filled_columns.size() > 2)
      warn_of_row_numbers(file, samples);
    function = radial_function(samples);
    warn_of_ringing(file, samples, function);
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
