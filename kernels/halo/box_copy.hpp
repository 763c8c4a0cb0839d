// Copies of boxes of cells between fields and message buffers.
#pragma once

#include "kernels/loop/sums.hpp"

namespace cttk {

// In place of a block's number: that end of the copy is the message buffer.
constexpr int in_buffer = -1;

struct BoxCopy {
  int from_block;
  int to_block;
  Int3 from;
  Int3 to;
  Int3 size;
  long offset;  // in the message buffer, in cells
};

KOKKOS_FORCEINLINE_FUNCTION Cell cell_at(int block, int component, const Int3& index) {
  return {block, component, index[2], index[1], index[0]};
}

// The buffer holds each box as [component][z][y][x].
template <class T>
void copy_boxes(const BoxList<BoxCopy>& list, int components, const Cells<T>& from, const Cells<T>& to,
                T* buffer);

}  // namespace cttk
