#include "drivers/input/point_list.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <set>

#include "core/parallel/errors.hpp"
#include "drivers/formula/nearest_name.hpp"
#include "drivers/input/text/number_table.hpp"
#include "drivers/input/text/text_file.hpp"

namespace cttk {
namespace {

using Columns = std::array<std::size_t, 3>;

// The only column that has this word in its name, as "x [M]" and "pos_x" have x.
std::optional<std::size_t> column_labelled(const NumberTable& table, const std::string& word) {
  if (const std::optional<std::size_t> exact = table.find_column(word)) return exact;
  std::vector<std::size_t> found;
  for (std::size_t column = 0; column < table.names.size(); ++column) {
    std::string words = " " + lower_case(table.names[column]) + " ";
    std::replace_if(
        words.begin(), words.end(), [](char c) { return c < 'a' || c > 'z'; }, ' ');
    if (words.find(" " + word + " ") != std::string::npos) found.push_back(column);
  }
  return found.size() == 1 ? std::optional(found[0]) : std::nullopt;
}

Columns choose_columns(const NumberTable& table) {
  const std::array labelled{column_labelled(table, "x"), column_labelled(table, "y"),
                            column_labelled(table, "z")};
  std::set<std::optional<std::size_t>> distinct(labelled.begin(), labelled.end());
  distinct.erase(std::nullopt);
  if (distinct.size() == 3)
    return {labelled[0].value_or(0), labelled[1].value_or(0), labelled[2].value_or(0)};

  const std::vector<std::size_t>& filled = table.filled_columns;
  if (table.columns != 3 && filled.size() != 3) {
    throw BadInput(fmt::format("{}:{}: a point has the three columns x, y, z, but this row has {}{}",
                               table.file, table.lines[0], filled.size(),
                               filled.size() > 3 ? "; is there a decimal comma?" : ""));
  }
  const Columns in_order = filled.size() == 3 ? Columns{filled[0], filled[1], filled[2]} : Columns{0, 1, 2};
  bool other_meaning = (table.find_column("r") || table.find_column("rho")) &&
                       (column_labelled(table, "theta") || column_labelled(table, "phi"));
  for (int axis = 0; axis < 3 && distinct.size() == 2; ++axis)
    other_meaning = other_meaning || labelled[axis].value_or(in_order[axis]) != in_order[axis];
  if (!other_meaning) return in_order;
  throw BadInput(fmt::format("{}: the header names the columns {}, but a point has the columns x, y, z",
                             table.file, excerpt(fmt::format("{}", fmt::join(table.names, ", ")))));
}

}  // namespace

std::vector<Real3> read_point_list(const std::filesystem::path& path) {
  return parse_point_list(read_text_file(path, 2048 * mebibyte), path.string());
}

std::vector<Real3> parse_point_list(const std::string& text, const std::string& name) {
  const NumberTable table = parse_number_table(text, name);
  if (table.rows() == 0) throw BadInput(name + ": there are no points: no row has three numbers x, y, z");
  const Columns columns = choose_columns(table);
  std::vector<Real3> points(table.rows());
  for (int axis = 0; axis < 3; ++axis) {
    const std::vector<double> values = table.finite_column(columns[axis]);
    for (std::size_t row = 0; row < points.size(); ++row) points[row][axis] = values[row];
  }
  return points;
}

}  // namespace cttk
