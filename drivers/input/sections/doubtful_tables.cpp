// Tables that can be read, but perhaps not as they were meant.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "drivers/input/sections/sections.hpp"

namespace cttk::input {

void warn_of_row_numbers(const Entry& file, const RadialSamples& samples) {
  const std::vector<double>& radii = samples.radii;
  const auto follows = [](double a, double b) { return b == a + 1; };
  if (radii.size() < 2 || (radii[0] != 0 && radii[0] != 1)) return;
  if (!std::equal(radii.begin(), radii.end() - 1, radii.begin() + 1, follows)) return;
  file.warn(
      "the first column is taken for the radius, but it seems to count the rows; name the right one, or "
      "confirm this one, with `radius_column`");
}

// Where four rows run one way, a smooth function stays between the middle two.
void warn_of_ringing(const Entry& file, const RadialSamples& samples,
                     const std::function<double(double)>& function) {
  const std::vector<double>&radii = samples.radii, &values = samples.values;
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  double worst = 0.02 * (*most - *least);
  std::optional<std::size_t> row;
  for (std::size_t n = 1; n + 2 < values.size(); ++n) {
    const double* four = &values[n - 1];
    if (!std::is_sorted(four, four + 4) && !std::is_sorted(four, four + 4, std::greater<>())) continue;
    const double value = function((radii[n] + radii[n + 1]) / 2);
    const double excursion = std::abs(value - (four[1] + four[2]) / 2) - std::abs(four[2] - four[1]) / 2;
    if (excursion > worst && *most > *least) std::tie(worst, row) = std::pair(excursion, n);
  }
  if (!row) return;
  file.warn(fmt::format(
      "{}:{}: between this row and the next the interpolation overshoots by {:.2g} of the table's "
      "range; a row nearby has a jump or a slip, or is too close to another for its digits",
      samples.file, samples.lines[*row], worst / (*most - *least)));
}

}  // namespace cttk::input
