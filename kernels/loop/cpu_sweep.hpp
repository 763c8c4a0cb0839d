// A red-black sweep for CPUs, a block to a thread. Include sweep.hpp instead.
#pragma once

#include "kernels/loop/colours.hpp"
#include "kernels/loop/cpu_pattern.hpp"

namespace cttk {
namespace detail {

constexpr int piece = 16;  // of a row, whose new values stay in registers

// Steps are computed at unit stride, and those of the other colour are multiplied by zero. That is faster
// than parting the colours first.
template <class T, class Step>
void relax_piece(const Cell& first, int width, const T* on, const Cells<T>& u, const Step& step) {
  T next[piece];
  CTTK_INDEPENDENT
  for (int i = 0; i < width; ++i) {
    const Cell cell{first.block, first.component, first.k, first.j, first.i + i};
    next[i] = u(cell) + on[i] * step(cell);
  }
  CTTK_INDEPENDENT
  for (int i = 0; i < width; ++i)
    u(Cell{first.block, first.component, first.k, first.j, first.i + i}) = next[i];
}

// A load must wait for a recent store that it overlaps, so every other piece goes first.
template <class T, class Step>
void relax_row(Cell first, int width, const T* alternating, const Cells<T>& u, const Step& step) {
  T on[piece];
  std::copy_n(alternating, piece, on);
  for (first.i = 0; first.i + piece <= width; first.i += 2 * piece) relax_piece(first, piece, on, u, step);
  for (first.i = piece; first.i + piece <= width; first.i += 2 * piece)
    relax_piece(first, piece, on, u, step);
  first.i = width - width % piece;
  relax_piece(first, width % piece, on, u, step);
}

// Black trails red by one plane, so both colours take one trip through the cache. On long rows they take
// turns, so that black's arithmetic hides red's wait for memory. Short rows go as the pieces of a long one
// do.
template <class Width, class T, class Step>
[[gnu::flatten, gnu::noinline]] void relax_front(const Cell front, const Width row, const Int3 size,
                                                 Colours colours, const Cells<T> u, const Step step,
                                                 Streams streams) {
  T alternating[piece + 1];
  for (int i = 0; i <= piece; ++i) alternating[i] = i % 2 == 0 ? 1 : 0;
  const auto relax = [&](int colour, int j) {
    relax_row({front.block, front.component, front.k - colour, j, 0}, row, alternating + ((j + front.k) & 1),
              u, step);
  };
  const int first = front.k == size[2] ? 1 : first_colour(colours);
  const int last = front.k == 0 ? 0 : last_colour(colours);
  if (row <= 2 * piece) {
    for (int colour = first; colour <= last; ++colour)
      for (int phase = 0; phase < 2; ++phase)
        for (int j = phase; j < size[1]; j += 2) relax(colour, j);
    return;
  }
  for (int j = 0; j < size[1]; ++j) {
    prefetch(streams, {front.block, front.component, front.k - first_colour(colours), j, 0});
    for (int colour = first; colour <= last; ++colour) relax(colour, j);
  }
}

template <class Start>
[[gnu::noinline]] void start_plane(const Extent& cubes, const Cell& front, int plane, const Start& start) {
  with_width<piece / 2 + 1>(cubes.size[0], [&](auto width) {
    visit_plane({front.block, front.component, plane, -1, -1}, width, cubes.size[1], start, {});
  });
}

}  // namespace detail

template <class T, class Step, class Start = detail::NoStart>
void sweep_red_black(const char* label, const Extent& extent, Colours colours, const Cells<T>& u,
                     const Step& step, Streams streams = {}, const Start& start = {}) {
  if (extent.blocks == 0) return;
  const Extent cubes = cubes_of(extent);
  Kokkos::parallel_for(label, Range(0, extent.slabs()), [&](long slab) {
    Cell front = detail::first_of_plane(extent, slab * extent.size[2]);
    if constexpr (detail::has_start<Start>) detail::start_plane(cubes, front, -1, start);
    for (; front.k <= extent.size[2]; ++front.k) {
      if constexpr (detail::has_start<Start>)
        if (front.k % 2 == 0 && front.k < extent.size[2])
          detail::start_plane(cubes, front, front.k / 2, start);
      detail::with_width<16, 32, 64, 128>(extent.size[0], [&](auto width) {
        detail::relax_front(front, width, extent.size, colours, u, step, streams);
      });
    }
  });
}

}  // namespace cttk
