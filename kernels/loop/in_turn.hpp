#pragma once

#include "kernels/loop/loop.hpp"

// Stands before a loop over the components of a wide stencil. A CPU vectorises the cells only if that loop is
// unrolled; a GPU's compiler would then load all the stencils at once, and run out of registers.
#if defined(__CUDACC__) && !defined(__CUDA_ARCH__)
#define CTTK_IN_TURN  // the host's compiler does not know nvcc's pragma
#elif defined(CTTK_ON_GPU)
#define CTTK_IN_TURN _Pragma("unroll 1")
#else
#define CTTK_IN_TURN _Pragma("GCC unroll 3")
#endif
