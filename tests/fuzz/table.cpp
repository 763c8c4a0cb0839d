#include "drivers/input/profiles/radial_function.hpp"
#include "drivers/input/text/number_table.hpp"
#include "drivers/input/text/text_file.hpp"
#include "tests/fuzz/target.hpp"

void cttk::fuzz(const std::string& bytes) {
  const std::string text = decode_text(bytes, "table");
  if (const auto single = parse_single_column(text, "table")) {
    expect(single->values.size() == single->rows(), "a single column has one value in each row");
  }
  const NumberTable table = parse_number_table(text, "table");
  expect(table.values.size() == table.rows() * table.columns, "every row is whole");
  expect(table.names.empty() || table.names.size() == table.columns, "every column has a name, or none has");
  if (table.columns < 2) return;
  const std::vector<double> radii = table.finite_column(0);
  const auto function = radial_function({table.file, table.lines, radii, table.finite_column(1), 0});
  for (auto radius = radii.rbegin(); radius != radii.rend(); ++radius) function(0.9 * *radius);
}
