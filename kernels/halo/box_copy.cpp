#include "kernels/halo/box_copy.hpp"

#include "kernels/loop/loop.hpp"

namespace cttk {

template <class T>
void copy_boxes(const BoxList<BoxCopy>& list, int components, const Cells<T>& from, const Cells<T>& to) {
  for_each_box_cell(
      "cttk::copy_boxes", list, components, KOKKOS_LAMBDA(const BoxCopy& box, int component, const Int3& at) {
        to(cell_at(box.to_block, component, box.to + at)) =
            from(cell_at(box.from_block, component, box.from + at));
      });
}

template <class T>
void pack_boxes(const BoxList<BoxCopy>& list, int components, const Cells<T>& from, T* buffer) {
  for_each_box_cell(
      "cttk::pack", list, components, KOKKOS_LAMBDA(const BoxCopy& box, int component, const Int3& at) {
        buffer[buffer_index(box.offset, box.size, components, component, at)] =
            from(cell_at(box.from_block, component, box.from + at));
      });
}

template <class T>
void unpack_boxes(const BoxList<BoxCopy>& list, int components, const T* buffer, const Cells<T>& to) {
  for_each_box_cell(
      "cttk::unpack", list, components, KOKKOS_LAMBDA(const BoxCopy& box, int component, const Int3& at) {
        to(cell_at(box.to_block, component, box.to + at)) =
            buffer[buffer_index(box.offset, box.size, components, component, at)];
      });
}

template void copy_boxes(const BoxList<BoxCopy>&, int, const Cells<float>&, const Cells<float>&);
template void copy_boxes(const BoxList<BoxCopy>&, int, const Cells<double>&, const Cells<double>&);
template void pack_boxes(const BoxList<BoxCopy>&, int, const Cells<float>&, float*);
template void pack_boxes(const BoxList<BoxCopy>&, int, const Cells<double>&, double*);
template void unpack_boxes(const BoxList<BoxCopy>&, int, const float*, const Cells<float>&);
template void unpack_boxes(const BoxList<BoxCopy>&, int, const double*, const Cells<double>&);

}  // namespace cttk
