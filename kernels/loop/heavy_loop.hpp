// A loop for bodies of thousands of operations, which branch and do not vectorise. It is the same on every
// back end, and leaves the compiler free not to inline.
#pragma once

#include "kernels/loop/sums.hpp"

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
