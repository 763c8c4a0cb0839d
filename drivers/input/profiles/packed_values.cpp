#include "drivers/input/profiles/packed_values.hpp"

#include <cmath>
#include <limits>

namespace cttk {
namespace {

// Calls pair(cell, its place among the packed values).
template <class Pair>
void for_each_in_rows(const CellRows& rows, const Pair& pair) {
  const long length = rows.size[0];
  long start = 0;
  for (int k = 0; k < rows.size[2]; ++k) {
    for (int j = 0; j < rows.size[1]; ++j, start += length) {
      double* row = rows.first + k * rows.z_stride + j * rows.y_stride;
      for (long i = 0; i < length; ++i) pair(row[i], start + i);
    }
  }
}

}  // namespace

void read_rows(const CellRows& rows, double* values) {
  for_each_in_rows(rows, [=](double cell, long n) { values[n] = cell; });
}

void write_rows(const double* values, const CellRows& rows) {
  for_each_in_rows(rows, [=](double& cell, long n) { cell = values[n]; });
}

void add_to_rows(const double* values, const CellRows& rows) {
  for_each_in_rows(rows, [=](double& cell, long n) { cell += values[n]; });
}

// A count vectorises, and a search would not.
bool all_finite(const double* values, std::size_t count) {
  std::size_t finite = 0;
  for (std::size_t n = 0; n < count; ++n)
    finite += std::abs(values[n]) <= std::numeric_limits<double>::max() ? 1 : 0;
  return finite == count;
}

}  // namespace cttk
