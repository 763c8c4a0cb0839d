// Vectors and tensors in what the stages of a loop hand on, from the place `first`.
#pragma once

#include "kernels/loop/stages.hpp"
#include "kernels/physics/symmetric_tensor.hpp"

namespace cttk {

KOKKOS_FORCEINLINE_FUNCTION Real3 vector_in(const Carry& carry, int first) {
  return {carry[first], carry[first + 1], carry[first + 2]};
}

KOKKOS_FORCEINLINE_FUNCTION Rows<double> rows_in(const Carry& carry, int first) {
  return {vector_in(carry, first), vector_in(carry, first + 3), vector_in(carry, first + 6)};
}

KOKKOS_FORCEINLINE_FUNCTION SymmetricTensor tensor_in(const Carry& carry, int first) {
  return {carry[first],     carry[first + 1], carry[first + 2],
          carry[first + 3], carry[first + 4], carry[first + 5]};
}

KOKKOS_FORCEINLINE_FUNCTION void put(const Carry& carry, int first, const Real3& v) {
  for (int n = 0; n < 3; ++n) carry[first + n] = v[n];
}

KOKKOS_FORCEINLINE_FUNCTION void put(const Carry& carry, int first, const SymmetricTensor& A) {
  put(carry, first, Real3{A.xx, A.xy, A.xz});
  put(carry, first + 3, Real3{A.yy, A.yz, A.zz});
}

}  // namespace cttk
