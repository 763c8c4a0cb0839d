// The loops between a profile's packed values and a field's rows. They are here to be compiled for speed.
#pragma once

#include <cstddef>

#include "kernels/base/vec3.hpp"

namespace cttk {

// A box of cells in a larger array.
struct CellRows {
  double* first;
  long y_stride, z_stride;
  Int3 size;
};

void read_rows(const CellRows& rows, double* values);
void write_rows(const double* values, const CellRows& rows);
void add_to_rows(const double* values, const CellRows& rows);

bool all_finite(const double* values, std::size_t count);

}  // namespace cttk
