#pragma once

#include "kernels/multigrid/transfers.hpp"

namespace cttk {

// The value a quarter of the way from `near` to `far`.
KOKKOS_FORCEINLINE_FUNCTION float quarter(float near, float far) { return near + 0.25F * (far - near); }

// Prolongation along every axis: the eight coarse centres from a cell on enclose a cube of eight fine ones.
template <bool Add>
struct ProlongCube {
  Cells<float> coarse, fine;

  // The cube's row (j, k).
  KOKKOS_FORCEINLINE_FUNCTION static void pair(const float (&c)[2][2][2], int j, int k,
                                               const Stencil<float>& f) {
    const float left =
        quarter(quarter(c[k][j][0], c[1 - k][j][0]), quarter(c[k][1 - j][0], c[1 - k][1 - j][0]));
    const float right =
        quarter(quarter(c[k][j][1], c[1 - k][j][1]), quarter(c[k][1 - j][1], c[1 - k][1 - j][1]));
    f(0, j, k) = Add ? f(0, j, k) + quarter(left, right) : quarter(left, right);
    f(1, j, k) = Add ? f(1, j, k) + quarter(right, left) : quarter(right, left);
  }

  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Cell& cell) const {
    const Stencil<float> s = coarse.around(cell);
    const float c[2][2][2] = {{{s(0, 0, 0), s(1, 0, 0)}, {s(0, 1, 0), s(1, 1, 0)}},
                              {{s(0, 0, 1), s(1, 0, 1)}, {s(0, 1, 1), s(1, 1, 1)}}};
    const Stencil<float> f = fine.around(cell.moved_to(2 * cell.index() + Int3{1, 1, 1}));
    pair(c, 0, 0, f);
    pair(c, 1, 0, f);
    pair(c, 0, 1, f);
    pair(c, 1, 1, f);
  }
};

}  // namespace cttk
