// A loop for bodies of thousands of operations, which branch and do not vectorise. It is the same on every
// back end.
#pragma once

#include "kernels/loop/sums.hpp"

// For the innermost arithmetic of such a body: jets that pass through memory from call to call cost several
// times as much as in registers. On a whole body it would take minutes to compile.
#if defined(KOKKOS_ENABLE_DEBUG_BOUNDS_CHECK) || defined(__CUDACC__)
#define CTTK_INLINE_ALL
#else
#define CTTK_INLINE_ALL __attribute__((flatten))
#endif

namespace cttk {
namespace detail {

template <class Body>
struct HeavyVisitor {
  Int3 size;
  Body body;

  KOKKOS_INLINE_FUNCTION void operator()(long n) const {
    const long row = n / size[0], plane = row / size[1];
    body(Cell{static_cast<int>(plane / size[2]), 0, static_cast<int>(plane % size[2]),
              static_cast<int>(row % size[1]), static_cast<int>(n % size[0])});
  }
};

}  // namespace detail

// Over the cells of one component, without ghosts.
template <class Body>
void for_each_heavy_cell(const char* label, const Extent& extent, const Body& body) {
  if (extent.blocks == 0) return;
  Kokkos::parallel_for(label, Range(0, extent.blocks * volume(extent.size)),
                       detail::HeavyVisitor<Body>{extent.size, body});
}

}  // namespace cttk
