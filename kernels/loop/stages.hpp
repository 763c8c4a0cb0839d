// Loops whose body has too many values alive at once for a core's registers, and comes in stages:
//
//   for_each_in_stages(label, extent, body)  body.stage<s>(cell, carry) for s < Body::stages, and then
//                                            body.finish(cell, carry)
//   sum_in_stages<N>(label, extent, body)    the same, and adds up the Sums<N> that finish returns
//
// carry[n], for n < Body::carried, are a cell's own doubles. A CPU takes a patch of rows through one stage
// after the other; a GPU's thread keeps them in registers.
#pragma once

#include "kernels/loop/loop.hpp"

namespace cttk {

#ifdef CTTK_GPU_PATTERN

struct Carry {
  double* first;

  KOKKOS_FORCEINLINE_FUNCTION double& operator[](int n) const { return first[n]; }
};

namespace detail {

template <class Body>
struct AllStages {
  Body body;

  template <int Stage>
  KOKKOS_FORCEINLINE_FUNCTION void run_from(const Cell& cell, [[maybe_unused]] const Carry& carry) const {
    if constexpr (Stage < Body::stages) {
      body.template stage<Stage>(cell, carry);
#if defined(__CUDA_ARCH__) || defined(__HIP_DEVICE_COMPILE__)
      asm volatile("" ::: "memory");  // or all stages load their stencils at once, and run out of registers
#endif
      run_from<Stage + 1>(cell, carry);
    }
  }

  KOKKOS_FORCEINLINE_FUNCTION auto operator()(const Cell& cell) const {
    double carried[Body::carried + 1]{};
    run_from<0>(cell, Carry{carried});
    return body.finish(cell, Carry{carried});
  }
};

}  // namespace detail

template <class Body>
void for_each_in_stages(const char* label, const Extent& extent, const Body& body) {
  for_each_cell(label, extent, detail::AllStages<Body>{body});
}

template <int N, class Body>
Sums<N> sum_in_stages(const char* label, const Extent& extent, const Body& body) {
  return sum_over_cells<N>(label, extent, detail::AllStages<Body>{body});
}

#else

struct Carry {
  static constexpr int patch_cells = 512;
  static constexpr long stride = patch_cells + 8;  // so that the values fall in different sets of the cache

  double* first;

  double& operator[](int n) const { return first[n * stride]; }
};

namespace detail {

// Stage Body::stages is the finish.
template <int Stage, class Body>
struct OneStage {
  Body body;
  Cell corner;
  int width;
  double* carried;

  auto operator()(const Cell& cell) const {
    const Carry carry{carried + long{cell.j - corner.j} * width + (cell.i - corner.i)};
    if constexpr (Stage < Body::stages)
      return body.template stage<Stage>(cell, carry);
    else
      return body.finish(cell, carry);
  }
};

// Calls finish(the last stage, rows) for each patch of a plane, after the other stages.
template <class Body, class Finish, int... Stage>
void plane_in_stages(const Cell& first, const Int3& size, const Body& body, const Finish& finish,
                     std::integer_sequence<int, Stage...>) {
  alignas(64) double carried[Body::carried * Carry::stride + 1];
  for (int i = 0; i < size[0]; i += row_chunk) {
    const int width = std::min(row_chunk, size[0] - i), most_rows = Carry::patch_cells / width;
    for (int j = 0; j < size[1]; j += most_rows) {
      const Cell corner{first.block, first.component, first.k, first.j + j, first.i + i};
      const int rows = std::min(most_rows, size[1] - j);
      (visit_plane(corner, width, rows, OneStage<Stage, Body>{body, corner, width, carried}, {}), ...);
      finish(OneStage<Body::stages, Body>{body, corner, width, carried}, rows);
    }
  }
}

}  // namespace detail

template <class Body>
void for_each_in_stages(const char* label, const Extent& extent, const Body& body) {
  if (extent.blocks == 0) return;
  Kokkos::parallel_for(label, Range(0, extent.slabs() * extent.size[2]), [&](long plane) {
    detail::plane_in_stages(
        detail::first_of_plane(extent, plane), extent.size, body,
        [](const auto& last, int rows) { detail::visit_plane(last.corner, last.width, rows, last, {}); },
        std::make_integer_sequence<int, Body::stages>{});
  });
}

template <int N, class Body>
Sums<N> sum_in_stages(const char* label, const Extent& extent, const Body& body) {
  return detail::array_sum<N>(label, extent.slabs() * extent.size[2], [&](long plane, double* sums) {
    detail::plane_in_stages(
        detail::first_of_plane(extent, plane), extent.size, body,
        [&](const auto& last, int rows) {
          detail::sum_plane<N>(last.corner, last.width, rows, last, {}, sums);
        },
        std::make_integer_sequence<int, Body::stages>{});
  });
}

#endif

}  // namespace cttk
