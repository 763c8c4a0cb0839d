#include "kernels/halo/box_copy.hpp"

#include "kernels/loop/loop.hpp"

namespace cttk {
namespace {

// One end of a copy, as seen from the box's first cell.
template <class T>
KOKKOS_FORCEINLINE_FUNCTION Stencil<T> end_of(const BoxCopy& box, int components, const Cell& first,
                                              const Cells<T>& field, T* buffer) {
  if (first.block != in_buffer) return field.around(first);
  Stencil<T> packed{};
  packed.centre = buffer + (box.offset * components + first.component * volume(box.size));
  packed.y_stride = box.size[0];
  packed.z_stride = packed.y_stride * box.size[1];
#ifdef KOKKOS_ENABLE_DEBUG_BOUNDS_CHECK
  packed.room_above = box.size - Int3{1, 1, 1};
#endif
  return packed;
}

}  // namespace

template <class T>
void copy_boxes(const BoxList<BoxCopy>& list, int components, const Cells<T>& from, const Cells<T>& to,
                T* buffer) {
  for_each_box(
      "cttk::copy_boxes", list, components,
      KOKKOS_LAMBDA(const BoxCopy& box, int component, const BoxTeam& team) {
        const Stencil<T> source =
            end_of(box, components, cell_at(box.from_block, component, box.from), from, buffer);
        const Stencil<T> target =
            end_of(box, components, cell_at(box.to_block, component, box.to), to, buffer);
        team.each<1, 2, 3, 8, 16>(
            box.size, [&](const Int3& at) { target(at[0], at[1], at[2]) = source(at[0], at[1], at[2]); });
      });
}

template void copy_boxes(const BoxList<BoxCopy>&, int, const Cells<float>&, const Cells<float>&, float*);
template void copy_boxes(const BoxList<BoxCopy>&, int, const Cells<double>&, const Cells<double>&, double*);

}  // namespace cttk
