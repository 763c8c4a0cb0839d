// Loops for CPUs: threads share out planes, and the compiler vectorises the rows. Include loop.hpp instead.
#pragma once

#include <algorithm>

#include "kernels/loop/sums.hpp"

#if defined(__clang__)
#define CTTK_INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#else
#define CTTK_INDEPENDENT _Pragma("GCC ivdep")
#endif

namespace cttk {
namespace detail {

constexpr int row_chunk = 128;

inline Cell first_of_plane(const Extent& extent, long plane) {
  const long slab = plane / extent.size[2];
  return {static_cast<int>(slab / extent.components), static_cast<int>(slab % extent.components),
          extent.lower[2] + static_cast<int>(plane % extent.size[2]), extent.lower[1], extent.lower[0]};
}

// Bodies are taken by value: the compiler then knows that no store changes what they captured.
template <class Body>
[[gnu::flatten]] void visit_plane(const Cell first, const Int3 size, const Body body) {
  const int end = first.i + size[0];
  for (int j = first.j; j < first.j + size[1]; ++j) {
    CTTK_INDEPENDENT
    for (int i = first.i; i < end; ++i) body(Cell{first.block, first.component, first.k, j, i});
  }
}

// A partial sum for each column lets this vectorise without reordering any addition.
template <int N, class Terms>
[[gnu::flatten]] void sum_plane(const Cell first, const Int3 size, const Terms terms, double* sums) {
  for (int start = 0; start < size[0]; start += row_chunk) {
    const int width = std::min(row_chunk, size[0] - start);
    alignas(64) double columns[N][row_chunk];
    for (int n = 0; n < N; ++n) std::fill_n(columns[n], width, 0.0);
    for (int j = first.j; j < first.j + size[1]; ++j) {
      CTTK_INDEPENDENT
      for (int i = 0; i < width; ++i) {
        const Sums<N> cell = terms(Cell{first.block, first.component, first.k, j, first.i + start + i});
        for (int n = 0; n < N; ++n) columns[n][i] += cell[n];
      }
    }
    Sums<N> plane{};
    for (int i = 0; i < width; ++i)
      for (int n = 0; n < N; ++n) plane[n] += columns[n][i];
    for (int n = 0; n < N; ++n) sums[n] += plane[n];
  }
}

template <class Box, class Body>
[[gnu::flatten]] void visit_box(const Box box, int component, const Body body) {
  const Int3 size = box.size;
  const int width = size[0];
  for (int k = 0; k < size[2]; ++k) {
    if (width < 4) {  // rows too short to be worth a vector loop
      for (int i = 0; i < width; ++i)
        for (int j = 0; j < size[1]; ++j) body(box, component, Int3{i, j, k});
      continue;
    }
    for (int j = 0; j < size[1]; ++j) {
      CTTK_INDEPENDENT
      for (int i = 0; i < width; ++i) body(box, component, Int3{i, j, k});
    }
  }
}

// Steps are computed for whole rows, at unit stride, and those of the other colour are multiplied by zero.
template <class T, class Step>
[[gnu::flatten]] void relax_plane(const Cell first, const Int3 size, int colour, const T* alternating,
                                  const Cells<T> u, const Step step) {
  for (int start = 0; start < size[0]; start += row_chunk) {
    const int width = std::min(row_chunk, size[0] - start);
    for (int j = 0; j < size[1]; ++j) {
      const T* on = alternating + ((j + first.k + colour) & 1);
      alignas(64) T steps[row_chunk];
      CTTK_INDEPENDENT
      for (int i = 0; i < width; ++i)
        steps[i] = step(Cell{first.block, first.component, first.k, j, start + i});
      CTTK_INDEPENDENT
      for (int i = 0; i < width; ++i)
        u(Cell{first.block, first.component, first.k, j, start + i}) += on[i] * steps[i];
    }
  }
}

}  // namespace detail

template <class Body>
void for_each_cell(const char* label, const Extent& extent, const Body& body) {
  if (extent.blocks == 0) return;
  Kokkos::parallel_for(label, Range(0, extent.slabs() * extent.size[2]), [&](long plane) {
    detail::visit_plane(detail::first_of_plane(extent, plane), extent.size, body);
  });
}

template <int N, class Terms>
Sums<N> sum_over_cells(const char* label, const Extent& extent, const Terms& terms) {
  return detail::array_sum<N>(label, extent.slabs() * extent.size[2], [&](long plane, double* sums) {
    detail::sum_plane<N>(detail::first_of_plane(extent, plane), extent.size, terms, sums);
  });
}

template <class Box, class Body>
void for_each_box_cell(const char* label, const BoxList<Box>& list, int components, const Body& body) {
  if (list.count == 0) return;
  Kokkos::parallel_for(label, Range(0, long{list.count} * components), [&](long n) {
    detail::visit_box(list.boxes[n / components], static_cast<int>(n % components), body);
  });
}

// Black trails red by one plane, so both colours take one trip through the cache.
template <class T, class Step>
void sweep_red_black(const char* label, const Extent& extent, Colours colours, const Cells<T>& u,
                     const Step& step) {
  if (extent.blocks == 0) return;
  T alternating[detail::row_chunk + 1];
  for (int i = 0; i <= detail::row_chunk; ++i) alternating[i] = i % 2 == 0 ? 1 : 0;
  Kokkos::parallel_for(label, Range(0, extent.slabs()), [&](long slab) {
    Cell plane = detail::first_of_plane(extent, slab * extent.size[2]);
    for (int front = 0; front <= extent.size[2]; ++front) {
      for (int colour = detail::first_colour(colours); colour <= detail::last_colour(colours); ++colour) {
        plane.k = front - colour;
        if (plane.k >= 0 && plane.k < extent.size[2])
          detail::relax_plane(plane, extent.size, colour, alternating, u, step);
      }
    }
  });
}

}  // namespace cttk
