#pragma once

#include "kernels/base/vec3.hpp"

namespace cttk {

struct SymmetricTensor {
  double xx, xy, xz, yy, yz, zz;
};

CTTK_FUNCTION SymmetricTensor operator+(const SymmetricTensor& a, const SymmetricTensor& b) {
  return {a.xx + b.xx, a.xy + b.xy, a.xz + b.xz, a.yy + b.yy, a.yz + b.yz, a.zz + b.zz};
}

CTTK_FUNCTION SymmetricTensor operator*(double f, const SymmetricTensor& a) {
  return {f * a.xx, f * a.xy, f * a.xz, f * a.yy, f * a.yz, f * a.zz};
}

// a_i b_j + a_j b_i
CTTK_FUNCTION SymmetricTensor symmetrised(const Real3& a, const Real3& b) {
  return {2 * a[0] * b[0], a[0] * b[1] + a[1] * b[0], a[0] * b[2] + a[2] * b[0],
          2 * a[1] * b[1], a[1] * b[2] + a[2] * b[1], 2 * a[2] * b[2]};
}

CTTK_FUNCTION SymmetricTensor trace_free(const SymmetricTensor& a) {
  const double third = (a.xx + a.yy + a.zz) * (1.0 / 3);
  return {a.xx - third, a.xy, a.xz, a.yy - third, a.yz, a.zz - third};
}

// a_ij a_ij
CTTK_FUNCTION double square(const SymmetricTensor& a) {
  return a.xx * a.xx + a.yy * a.yy + a.zz * a.zz + 2 * (a.xy * a.xy + a.xz * a.xz + a.yz * a.yz);
}

}  // namespace cttk
