// sweep_red_black(label, extent, colours, u, step) does u += step(cell) on the red cells, then on the black.
//
// It may take a list of Streams, and after that a body start(cube), which gives u its first values on each
// of cubes_of(extent) in the same trip through memory.
#pragma once

#include "kernels/loop/loop.hpp"

#ifdef CTTK_GPU_PATTERN
#include "kernels/loop/gpu_sweep.hpp"
#else
#include "kernels/loop/cpu_sweep.hpp"
#endif
