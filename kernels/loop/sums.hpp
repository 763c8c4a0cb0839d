// What the two loop patterns share.
#pragma once

#include "kernels/loop/cells.hpp"

namespace cttk {

#ifdef KOKKOS_ENABLE_HIP
// The default of 1,024 threads a block leaves each 128 registers, and the wide stencils would spill.
using Range = Kokkos::RangePolicy<Kokkos::IndexType<long>, Kokkos::LaunchBounds<256, 1>>;
using Teams = Kokkos::TeamPolicy<Kokkos::LaunchBounds<256, 1>>;
#else
using Range = Kokkos::RangePolicy<Kokkos::IndexType<long>>;
using Teams = Kokkos::TeamPolicy<>;
#endif

template <int N>
struct Sums {
  double v[N];

  KOKKOS_FORCEINLINE_FUNCTION double& operator[](int n) { return v[n]; }
  KOKKOS_FORCEINLINE_FUNCTION double operator[](int n) const { return v[n]; }
};

// A list in device memory. Each box has an Int3 `size`.
template <class Box>
struct BoxList {
  const Box* boxes;
  int count;
};

namespace detail {

template <int N, class Accumulate>
struct ArraySum {
  using value_type = double[];
  int value_count;
  Accumulate accumulate;

  KOKKOS_INLINE_FUNCTION void operator()(long n, value_type sums) const { accumulate(n, sums); }
};

// Calls accumulate(n, sums) for n < count.
template <int N, class Accumulate>
Sums<N> array_sum(const char* label, long count, const Accumulate& accumulate) {
  Sums<N> sums{};
  if (count == 0) return sums;
  Kokkos::View<double*, Kokkos::HostSpace, Kokkos::MemoryUnmanaged> result(sums.v, N);
  Kokkos::parallel_reduce(label, Range(0, count), ArraySum<N, Accumulate>{N, accumulate}, result);
  Kokkos::fence();  // a reduction into a View does not wait
  return sums;
}

}  // namespace detail
}  // namespace cttk
