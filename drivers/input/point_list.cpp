#include "drivers/input/point_list.hpp"

#include <fmt/format.h>

#include "core/parallel/errors.hpp"
#include "drivers/input/text/number_table.hpp"
#include "drivers/input/text/text_file.hpp"

namespace cttk {

std::vector<Real3> read_point_list(const std::filesystem::path& path) {
  return parse_point_list(read_text_file(path, 2048 * mebibyte), path.string());
}

std::vector<Real3> parse_point_list(const std::string& text, const std::string& name) {
  const NumberTable table = parse_number_table(text, name);
  if (table.rows() == 0) throw BadInput(name + ": there are no points: no row has three numbers x, y, z");
  const bool named = table.find_column("x") && table.find_column("y") && table.find_column("z");
  const std::vector<std::size_t>& filled = table.filled_columns;
  if (!named && table.columns != 3 && filled.size() != 3) {
    throw BadInput(fmt::format("{}:{}: a point has the three columns x, y, z, but this row has {}{}", name,
                               table.lines[0], filled.size(),
                               filled.size() > 3 ? "; is there a decimal comma?" : ""));
  }
  std::vector<Real3> points(table.rows());
  for (int axis = 0; axis < 3; ++axis) {
    const std::size_t in_order = filled.size() == 3 ? filled[axis] : axis;
    const std::vector<double> values =
        table.finite_column(named ? table.find_column({"xyz"[axis]}).value_or(0) : in_order);
    for (std::size_t row = 0; row < points.size(); ++row) points[row][axis] = values[row];
  }
  return points;
}

}  // namespace cttk
