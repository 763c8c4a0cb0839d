// Loops for CPUs: threads share out planes, and the compiler vectorises the rows. Include loop.hpp instead.
#pragma once

#include <algorithm>
#include <utility>

#include "kernels/loop/streams.hpp"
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

// Calls `call` with the width as a compile-time constant if it is one of `Usual`. On rows as short as a
// refined block's, setting up a vector loop and its remainder costs as much as a light kernel itself.
template <int... Usual, class Call>
void with_width(int width, const Call& call) {
  const bool usual = (false || ... || (width == Usual && (call(std::integral_constant<int, Usual>{}), true)));
  if (!usual) call(width);
}

// Asks for as many bytes of each stream as the row at `first` uses, a few rows ahead.
inline void prefetch(Streams streams, const Cell& first) {
  constexpr long line = 64, ahead = 2048;
  for (const Stream& s : streams) {
    const std::uintptr_t row = s.origin + ahead + first.block * s.block + first.component * s.component +
                               first.k * s.plane + first.j * s.row;
    for (long byte = 0; byte < s.row; byte += line)
      __builtin_prefetch(reinterpret_cast<const void*>(row + byte));  // NOLINT(performance-no-int-to-ptr)
  }
}

// Bodies are taken by value: the compiler then knows that no store changes what they captured.
template <class Width, class Body>
[[gnu::flatten]] void visit_plane(const Cell first, const Width row, int rows, const Body body,
                                  Streams streams) {
  const int width = row;
  for (int j = first.j; j < first.j + rows; ++j) {
    prefetch(streams, {first.block, first.component, first.k, j, 0});
    CTTK_INDEPENDENT
    for (int i = 0; i < width; ++i) body(Cell{first.block, first.component, first.k, j, first.i + i});
  }
}

// A partial sum for each column lets this vectorise without reordering any addition.
template <int N, class Width, class Terms>
[[gnu::flatten]] void sum_plane(const Cell first, const Width row, int rows, const Terms terms,
                                Streams streams, double* sums) {
  for (int start = 0; start < row; start += row_chunk) {
    const int width = std::min(row_chunk, row - start);
    alignas(64) double columns[N][row_chunk];
    for (int n = 0; n < N; ++n) std::fill_n(columns[n], width, 0.0);
    for (int j = first.j; j < first.j + rows; ++j) {
      prefetch(streams, {first.block, first.component, first.k, j, 0});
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

template <int Pass, class Terms>
struct OnePass {
  Terms terms;

  auto operator()(const Cell& cell) const { return terms.template pass<Pass>(cell); }
};

// The plane is still in the cache for the later passes, and each has few enough rows to keep in registers.
template <int N, class Terms, int... Pass>
void sum_plane_in_passes(const Cell& first, const Int3& size, const Terms& terms, double* sums,
                         std::integer_sequence<int, Pass...>) {
  (sum_plane<N>(first, size[0], size[1], OnePass<Pass, Terms>{terms}, {}, sums + N * Pass), ...);
}

}  // namespace detail

template <int... Usual, class Body>
void for_each_cell(const char* label, const Extent& extent, const Body& body, Streams streams = {}) {
  if (extent.blocks == 0) return;
  Kokkos::parallel_for(label, Range(0, extent.slabs() * extent.size[2]), [&](long plane) {
    detail::with_width<Usual...>(extent.size[0], [&](auto width) {
      detail::visit_plane(detail::first_of_plane(extent, plane), width, extent.size[1], body, streams);
    });
  });
}

template <int N, int... Usual, class Terms>
Sums<N> sum_over_cells(const char* label, const Extent& extent, const Terms& terms, Streams streams = {}) {
  return detail::array_sum<N>(label, extent.slabs() * extent.size[2], [&](long plane, double* sums) {
    detail::with_width<Usual...>(extent.size[0], [&](auto width) {
      detail::sum_plane<N>(detail::first_of_plane(extent, plane), width, extent.size[1], terms, streams,
                           sums);
    });
  });
}

template <int N, int Passes, class Terms>
Sums<N * Passes> sum_in_passes(const char* label, const Extent& extent, const Terms& terms) {
  return detail::array_sum<N * Passes>(label, extent.slabs() * extent.size[2], [&](long plane, double* sums) {
    detail::sum_plane_in_passes<N>(detail::first_of_plane(extent, plane), extent.size, terms, sums,
                                   std::make_integer_sequence<int, Passes>{});
  });
}

struct BoxTeam {
  double* scratch;

  // Calls visit(offset) on a box's cells. `Usual` are the widths that deserve loops of their own.
  template <int... Usual, class Visit>
  void each(const Int3 size, const Visit& visit) const {
    detail::with_width<Usual...>(size[0], [&](auto row) {
      const int width = row;
      for (int k = 0; k < size[2]; ++k) {
        for (int j = 0; j < size[1]; ++j) {
          CTTK_INDEPENDENT
          for (int i = 0; i < width; ++i) visit(Int3{i, j, k});
        }
      }
    });
  }
};

namespace detail {

template <int Scratch, class Box, class Body>
[[gnu::flatten]] void visit_box(const Box box, int component, const Body body) {
  alignas(64) double scratch[Scratch + 1];
  body(box, component, BoxTeam{scratch});
}

}  // namespace detail

template <int Scratch = 0, class Box, class Body>
void for_each_box(const char* label, const BoxList<Box>& list, int components, const Body& body) {
  if (list.count == 0) return;
  Kokkos::parallel_for(label, Range(0, long{list.count} * components), [&](long n) {
    detail::visit_box<Scratch>(list.boxes[n / components], static_cast<int>(n % components), body);
  });
}

}  // namespace cttk
