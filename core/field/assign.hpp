#pragma once

#include "core/field/field.hpp"
#include "kernels/vector/pointwise.hpp"

namespace cttk {

// to = factor * from + shift, on all components of `to` and all cells but ghosts.
template <class From, class To>
void assign(const MeshField<To>& to, double factor, const MeshField<From>& from, double shift = 0) {
  for (std::size_t l = 0; l < to.size(); ++l)
    assign(to[l].extent(), to[l].cells(), factor, from[l].cells(), shift);
}

// To the ghosts too.
inline void add_constant(const MeshField<double>& field, double constant) {
  for (const Field<double>& level : field)
    assign(level.extent().grown(level.ghosts()), level.cells(), 1, level.cells(), constant);
}

inline void add_scaled(const MeshField<double>& to, double factor, const MeshField<double>& from) {
  for (std::size_t l = 0; l < to.size(); ++l)
    add_scaled(to[l].extent(), to[l].cells(), factor, from[l].cells());
}

inline void add_product(const MeshField<double>& to, double factor, const MeshField<double>& a,
                        const MeshField<double>& b) {
  for (std::size_t l = 0; l < to.size(); ++l)
    add_product(to[l].extent(), to[l].cells(), factor, a[l].cells(), b[l].cells());
}

}  // namespace cttk
