#include "drivers/input/profiles/formula_of_position.hpp"

#include <algorithm>
#include <cmath>

namespace cttk {
namespace {

constexpr std::array<const char*, 4> coordinate_names{"x", "y", "z", "r"};

// x, y or z at every point; r for axis 3.
std::vector<double> coordinate_column(const PointGrid& points, int axis) {
  std::vector<double> column(points.size());
  double* value = column.data();
  for (const double z : points.axes[2]) {
    for (const double y : points.axes[1]) {
      for (const double x : points.axes[0]) {
        *value++ = axis == 0 ? x : axis == 1 ? y : axis == 2 ? z : std::sqrt(x * x + y * y + z * z);
      }
    }
  }
  return column;
}

}  // namespace

bool FormulaOfPosition::uses_coordinates() const {
  return std::any_of(coordinate_names.begin(), coordinate_names.end(),
                     [&](const char* name) { return formula.uses(name); });
}

void FormulaOfPosition::evaluate(const std::vector<const double*>& fields, const PointGrid& points,
                                 double* results) const {
  std::vector<double> values(data.size() * points.size());
  std::vector<const double*> columns(data.size());
  for (std::size_t n = 0; n < data.size(); ++n) {
    data[n]->fill(points, values.data() + n * points.size());
    columns[n] = values.data() + n * points.size();
  }
  combine(fields, columns, points, results);
}

void FormulaOfPosition::combine(std::vector<const double*> fields,
                                const std::vector<const double*>& data_values, const PointGrid& points,
                                double* results) const {
  std::array<std::vector<double>, 4> coordinates;
  for (int axis = 0; axis < 4; ++axis) {
    if (formula.uses(coordinate_names[axis])) coordinates[axis] = coordinate_column(points, axis);
    fields.push_back(coordinates[axis].data());
  }
  fields.insert(fields.end(), data_values.begin(), data_values.end());
  formula.evaluate(fields, points.size(), results);
}

FormulaOfPosition formula_of_position(const std::string& text, std::vector<std::string> fields,
                                      const FormulaScope& scope, const NamedData& data) {
  fields.insert(fields.end(), coordinate_names.begin(), coordinate_names.end());
  // A first reading finds which data it uses, perhaps through abbreviations.
  std::vector<std::string> all = fields;
  for (const auto& entry : data) all.push_back(entry.first);
  FormulaOfPosition result{Formula(text, all, scope)};
  for (const auto& [name, profile] : data) {
    if (!result.formula.uses(name)) continue;
    fields.push_back(name);
    result.data.push_back(profile);
  }
  if (fields != all) result.formula = Formula(text, fields, scope);
  return result;
}

}  // namespace cttk
