// A red-black sweep for GPUs, a thread to a pair of cells. Include sweep.hpp instead.
#pragma once

#include "kernels/loop/colours.hpp"
#include "kernels/loop/gpu_pattern.hpp"

namespace cttk {
namespace detail {

template <class T, class Step>
struct ColourVisitor {
  Extent pairs;  // half as wide as the block
  int width;
  int colour;
  Cells<T> u;
  Step step;

  KOKKOS_FORCEINLINE_FUNCTION void relax(Cell cell, int its_colour) const {
    cell.i = 2 * cell.i + ((cell.j + cell.k + its_colour) & 1);
    if (cell.i < width) u(cell) += step(cell);
  }

  KOKKOS_INLINE_FUNCTION void operator()(long n) const { relax(nth_cell(pairs, n), colour); }
};

// A team takes a small block through the start and both colours, which saves launches.
template <class T, class Step, class Start>
struct BlockSweeper {
  ColourVisitor<T, Step> half;
  int last_colour;
  Int3 cubes;
  Start start;

  KOKKOS_INLINE_FUNCTION void operator()(const Teams::member_type& member) const {
    const int block = member.league_rank() / half.pairs.components;
    const int component = member.league_rank() % half.pairs.components;
    const BoxTeam team{member, nullptr};
    if (has_start<Start>)
      team.each(cubes, [&](const Int3& at) {
        start(Cell{block, component, at[2] - 1, at[1] - 1, at[0] - 1});
      });
    for (int colour = half.colour; colour <= last_colour; ++colour)
      team.each(half.pairs.size, [&](const Int3& at) {
        half.relax({block, component, at[2], at[1], at[0]}, colour);
      });
  }
};

}  // namespace detail

template <class T, class Step, class Start = detail::NoStart>
void sweep_red_black(const char* label, const Extent& extent, Colours colours, const Cells<T>& u,
                     const Step& step, Streams = {}, const Start& start = {}) {
  if (extent.blocks == 0) return;
  Extent pairs = extent;
  pairs.size[0] = (extent.size[0] + 1) / 2;
  detail::ColourVisitor<T, Step> half{pairs, extent.size[0], detail::first_colour(colours), u, step};
  const int last = detail::last_colour(colours);
  if (volume(extent.size) <= most_cells_for_a_team)
    return Kokkos::parallel_for(
        label, Teams(static_cast<int>(extent.slabs()), Kokkos::AUTO),
        detail::BlockSweeper<T, Step, Start>{half, last, cubes_of(extent).size, start});
  if constexpr (detail::has_start<Start>) for_each_cell(label, cubes_of(extent), start);
  for (; half.colour <= last; ++half.colour)
    Kokkos::parallel_for(label, Range(0, pairs.slabs() * volume(pairs.size)), half);
}

}  // namespace cttk
