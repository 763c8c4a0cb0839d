// Loops for GPUs: one thread a cell, with neighbouring threads on neighbouring cells. Include loop.hpp
// instead.
#pragma once

#include "kernels/loop/streams.hpp"
#include "kernels/loop/sums.hpp"

namespace cttk {
namespace detail {

KOKKOS_FORCEINLINE_FUNCTION Int3 unflatten(unsigned n, const Int3& size) {
  const unsigned row = n / size[0];
  return {static_cast<int>(n % size[0]), static_cast<int>(row % size[1]), static_cast<int>(row / size[1])};
}

// Only the split into slabs needs 64-bit division: a block has fewer than 2^31 cells.
KOKKOS_FORCEINLINE_FUNCTION Cell nth_cell(const Extent& extent, long n) {
  const long cells = volume(extent.size);
  const long slab = n / cells;
  const Int3 index = extent.lower + unflatten(static_cast<unsigned>(n - slab * cells), extent.size);
  const int number = static_cast<int>(slab);
  return {number / extent.components, number % extent.components, index[2], index[1], index[0]};
}

template <class Body>
struct CellVisitor {
  Extent extent;
  Body body;

  KOKKOS_INLINE_FUNCTION void operator()(long n) const { body(nth_cell(extent, n)); }
};

template <int N, class Terms>
struct CellAccumulator {
  Extent extent;
  Terms terms;

  KOKKOS_INLINE_FUNCTION void operator()(long n, double* sums) const {
    const Sums<N> cell = terms(nth_cell(extent, n));
    for (int term = 0; term < N; ++term) sums[term] += cell[term];
  }
};

template <int N, int Passes, class Terms>
struct PassAccumulator {
  Extent extent;
  Terms terms;

  template <int Pass>
  KOKKOS_FORCEINLINE_FUNCTION void add_from(const Cell& cell, double* sums) const {
    const Sums<N> pass = terms.template pass<Pass>(cell);
    for (int term = 0; term < N; ++term) sums[N * Pass + term] += pass[term];
    if constexpr (Pass + 1 < Passes) add_from<Pass + 1>(cell, sums);
  }

  KOKKOS_INLINE_FUNCTION void operator()(long n, double* sums) const {
    add_from<0>(nth_cell(extent, n), sums);
  }
};

}  // namespace detail

struct BoxTeam {
  const Teams::member_type& member;
  double* scratch;

  // Calls visit(offset) on a box's cells, and waits for the whole team. The widths are a hint for CPUs.
  template <int... Usual, class Visit>
  KOKKOS_FORCEINLINE_FUNCTION void each(const Int3& size, const Visit& visit) const {
    const int cells = static_cast<int>(volume(size));
    for (int n = member.team_rank(); n < cells; n += member.team_size()) visit(detail::unflatten(n, size));
    member.team_barrier();
  }
};

namespace detail {

template <int Scratch, class Box, class Body>
struct BoxVisitor {
  const Box* boxes;
  int components;
  Body body;

  KOKKOS_INLINE_FUNCTION void operator()(const Teams::member_type& member) const {
    const Box box = boxes[member.league_rank() / components];
    void* scratch = Scratch > 0 ? member.team_scratch(0).get_shmem(Scratch * sizeof(double)) : nullptr;
    body(box, member.league_rank() % components, BoxTeam{member, static_cast<double*>(scratch)});
  }
};

}  // namespace detail

template <int... Usual, class Body>
void for_each_cell(const char* label, const Extent& extent, const Body& body, Streams = {}) {
  if (extent.blocks == 0) return;
  Kokkos::parallel_for(label, Range(0, extent.slabs() * volume(extent.size)),
                       detail::CellVisitor<Body>{extent, body});
}

template <int N, int... Usual, class Terms>
Sums<N> sum_over_cells(const char* label, const Extent& extent, const Terms& terms, Streams = {}) {
  return detail::array_sum<N>(label, extent.slabs() * volume(extent.size),
                              detail::CellAccumulator<N, Terms>{extent, terms});
}

template <int N, int Passes, class Terms>
Sums<N * Passes> sum_in_passes(const char* label, const Extent& extent, const Terms& terms) {
  return detail::array_sum<N * Passes>(label, extent.slabs() * volume(extent.size),
                                       detail::PassAccumulator<N, Passes, Terms>{extent, terms});
}

template <int Scratch = 0, class Box, class Body>
void for_each_box(const char* label, const BoxList<Box>& list, int components, const Body& body) {
  if (list.count == 0) return;
  Teams teams(list.count * components, Kokkos::AUTO);
  if (Scratch > 0) teams.set_scratch_size(0, Kokkos::PerTeam((Scratch + 2) * sizeof(double)));  // to align
  Kokkos::parallel_for(label, teams, detail::BoxVisitor<Scratch, Box, Body>{list.boxes, components, body});
}

}  // namespace cttk
