#pragma once

#include <algorithm>

#include "perf/program/suite.hpp"

namespace cttk::perf {

// Bytes a second, over all ranks. Here and for the kernels, a value counts once if it must be read and once
// if it must be written. A cache's reading of a line that is about to be overwritten does not count.
struct Bandwidth {
  double triad;   // a = b + s c, 24 bytes
  double update;  // a += s b, 24 bytes
  double read;    // the sum of a b, 16 bytes

  // The triad alone would flatter kernels that work in place: they have no uncounted reads, and it has.
  double best() const { return std::max({triad, update, read}); }
};

// Measured at the first call, so that any choice of benchmarks has it. Collective.
const Bandwidth& bandwidth(const Suite& suite);

}  // namespace cttk::perf
