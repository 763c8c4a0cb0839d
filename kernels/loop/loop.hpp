// The loop wrappers. With stages.hpp and sweep.hpp they are the only difference between CPUs and GPUs.
//
//   for_each_cell(label, extent, body)            body(cell), in any order
//   sum_over_cells<N>(label, extent, terms)       adds up terms(cell), which returns Sums<N>
//   sum_in_passes<N, P>(label, extent, terms)     adds up each terms.pass<p>(cell) for p < P, N sums apiece
//   for_each_box<Scratch>(label, boxes, n, body)  body(box, component, team) over a list of unequal boxes
//
// A body must not write what another cell of the same loop reads. Loops over an extent take, last, an
// optional list of Streams, and as further template arguments the widths of rows that deserve a loop of their
// own on a CPU. A box's body works in stages, each a call of team.each(size, visit), which may
// hand on their results in team.scratch, Scratch doubles.
#pragma once

#include "kernels/loop/cells.hpp"

#if defined(KOKKOS_ENABLE_CUDA) || defined(KOKKOS_ENABLE_HIP) || defined(KOKKOS_ENABLE_SYCL)
#define CTTK_ON_GPU
#endif

#if defined(CTTK_ON_GPU) || defined(CTTK_GPU_LOOPS)
#define CTTK_GPU_PATTERN
#include "kernels/loop/gpu_pattern.hpp"
#else
#include "kernels/loop/cpu_pattern.hpp"
#endif
