// Small dense problems on the host, by LAPACK. Matrices are square, and stored column by column.
#pragma once

#include <vector>

namespace cttk {

struct Eigensystem {
  std::vector<double> values;   // ascending
  std::vector<double> vectors;  // orthonormal columns
};

Eigensystem symmetric_eigensystem(std::vector<double> matrix, int size);

// The shortest x that minimises |A x - b|, with singular values below `cutoff` times the largest taken as
// zero.
std::vector<double> least_squares(std::vector<double> matrix, std::vector<double> b, double cutoff);

}  // namespace cttk
