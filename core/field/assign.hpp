#pragma once

#include "core/field/field.hpp"
#include "kernels/vector/pointwise.hpp"

namespace cttk {

// to = factor * from + shift, on all components of `to` and all cells but ghosts.
template <class From, class To>
void assign(const MeshField<To>& to, double factor, const MeshField<From>& from, double shift = 0) {
  for_each_batch(to, [&](std::size_t l, const Extent& extent) {
    assign(extent, to[l].cells(), factor, from[l].cells(), shift);
  });
}

// To the ghosts too.
inline void add_constant(const MeshField<double>& field, double constant) {
  for_each_batch(field, [&](std::size_t l, const Extent& extent) {
    assign(extent.grown(field[l].ghosts()), field[l].cells(), 1, field[l].cells(), constant);
  });
}

template <class From>
void add_scaled(const MeshField<double>& to, double factor, const MeshField<From>& from) {
  for_each_batch(to, [&](std::size_t l, const Extent& extent) {
    add_scaled(extent, to[l].cells(), factor, from[l].cells());
  });
}

inline void add_product(const MeshField<double>& to, double factor, const MeshField<double>& a,
                        const MeshField<double>& b) {
  for_each_batch(to, [&](std::size_t l, const Extent& extent) {
    add_product(extent, to[l].cells(), factor, a[l].cells(), b[l].cells());
  });
}

}  // namespace cttk
