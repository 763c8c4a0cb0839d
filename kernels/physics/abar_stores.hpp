// What becomes of W's part of Abar in a cell, on a flat or a curved metric.
#pragma once

#include "kernels/physics/variables.hpp"

namespace cttk {

struct StoreTensor {
  Cells<double> result;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Cell& cell, const SymmetricTensor& part) const {
    store_tensor(result, cell, part);
  }
};

template <class Metric>
struct StoreSquare {
  Metric metric;
  Cells<double> known, result;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Cell& cell, const SymmetricTensor& part) const {
    result(cell) = metric.square_of(cell, load_tensor(known, cell) + part);
  }
};

}  // namespace cttk
