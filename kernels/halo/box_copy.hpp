// Copies of boxes of cells between fields and message buffers.
#pragma once

#include "kernels/loop/sums.hpp"

namespace cttk {

struct BoxCopy {
  int from_block;
  int to_block;
  Int3 from;
  Int3 to;
  Int3 size;
  long offset;  // in the message buffer, in cells
};

// Where a cell of a box lies in a buffer that holds each box as [component][z][y][x].
KOKKOS_FORCEINLINE_FUNCTION long buffer_index(long offset, const Int3& size, int components, int component,
                                              const Int3& at) {
  return offset * components + ((long{component} * size[2] + at[2]) * size[1] + at[1]) * size[0] + at[0];
}

KOKKOS_FORCEINLINE_FUNCTION Cell cell_at(int block, int component, const Int3& index) {
  return {block, component, index[2], index[1], index[0]};
}

template <class T>
void copy_boxes(const BoxList<BoxCopy>& list, int components, const Cells<T>& from, const Cells<T>& to);

template <class T>
void pack_boxes(const BoxList<BoxCopy>& list, int components, const Cells<T>& from, T* buffer);

template <class T>
void unpack_boxes(const BoxList<BoxCopy>& list, int components, const T* buffer, const Cells<T>& to);

}  // namespace cttk
