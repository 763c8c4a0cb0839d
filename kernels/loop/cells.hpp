// How kernels address cells. Indices are local to a block; ghosts have negative ones, or ones past its size.
#pragma once

#include <Kokkos_Core.hpp>
#include <type_traits>

#include "kernels/base/vec3.hpp"

namespace cttk {

struct Cell {
  int block, component, k, j, i;

  KOKKOS_FORCEINLINE_FUNCTION Int3 index() const { return {i, j, k}; }
  KOKKOS_FORCEINLINE_FUNCTION Cell moved_to(const Int3& to) const {
    return {block, component, to[2], to[1], to[0]};
  }
};

// The cells that a loop visits: the same range in every block and component.
struct Extent {
  int blocks;
  int components;
  Int3 lower;
  Int3 size;

  KOKKOS_FORCEINLINE_FUNCTION long slabs() const { return long{blocks} * components; }
  Extent grown(int layers) const {
    return {blocks, components, lower - Int3{layers, layers, layers},
            size + 2 * Int3{layers, layers, layers}};
  }
};

// One component of a field as seen from one cell.
template <class T>
struct Stencil {
  T* centre;
  long y_stride, z_stride;
#ifdef KOKKOS_ENABLE_DEBUG_BOUNDS_CHECK
  Int3 room_below, room_above;
#endif

  KOKKOS_FORCEINLINE_FUNCTION T& operator()(int di, int dj, int dk) const {
#ifdef KOKKOS_ENABLE_DEBUG_BOUNDS_CHECK
    if (-di > room_below[0] || -dj > room_below[1] || -dk > room_below[2] || di > room_above[0] ||
        dj > room_above[1] || dk > room_above[2])
      Kokkos::abort("cell index out of bounds");
#endif
    T* row = centre + (dk * z_stride + dj * y_stride);
    return row[di];
  }

  KOKKOS_FORCEINLINE_FUNCTION T& along(int axis, int n) const {
    return (*this)(axis == 0 ? n : 0, axis == 1 ? n : 0, axis == 2 ? n : 0);
  }
};

// A field's storage without ownership, small enough to stay in registers.
// With all strides zero, one row of storage serves for a field that is the same everywhere.
template <class T>
struct Cells {
  T* origin;
  long y_stride, z_stride, component_stride, block_stride;
#ifdef KOKKOS_ENABLE_DEBUG_BOUNDS_CHECK
  Extent bounds;
#endif

  KOKKOS_FORCEINLINE_FUNCTION Stencil<T> around(const Cell& cell, int component = 0) const {
    Stencil<T> stencil;
    stencil.centre = origin + (cell.block * block_stride + (cell.component + component) * component_stride +
                               cell.k * z_stride + cell.j * y_stride + cell.i);
    stencil.y_stride = y_stride;
    stencil.z_stride = z_stride;
#ifdef KOKKOS_ENABLE_DEBUG_BOUNDS_CHECK
    if (cell.block < 0 || cell.block >= bounds.blocks || cell.component + component >= bounds.components)
      Kokkos::abort("block or component out of bounds");
    stencil.room_below = cell.index() - bounds.lower;
    stencil.room_above = bounds.size - stencil.room_below - Int3{1, 1, 1};
#endif
    return stencil;
  }

  KOKKOS_FORCEINLINE_FUNCTION T& operator()(const Cell& cell, int component = 0) const {
    return around(cell, component)(0, 0, 0);
  }

  KOKKOS_FORCEINLINE_FUNCTION bool is_uniform() const { return y_stride == 0; }

  KOKKOS_FORCEINLINE_FUNCTION Vec3<T> vector(const Cell& cell) const {
    return {(*this)(cell, 0), (*this)(cell, 1), (*this)(cell, 2)};
  }

  Cells from_component(int first) const {
    Cells rest = *this;
    rest.origin += first * component_stride;
#ifdef KOKKOS_ENABLE_DEBUG_BOUNDS_CHECK
    rest.bounds.components -= first;
#endif
    return rest;
  }
};

// Where to read fields that may be known to be uniform. What depends only on those then leaves the loop.
template <bool Uniform>
KOKKOS_FORCEINLINE_FUNCTION Cell any_if(const Cell& cell) {
  return Uniform ? Cell{} : cell;
}

// Lays the cells of `stored` out as [block][component][z][y][x], starting at `data`.
template <class T>
Cells<T> cells_in(T* data, const Extent& stored) {
  Cells<T> cells{};
  cells.y_stride = stored.size[0];
  cells.z_stride = cells.y_stride * stored.size[1];
  cells.component_stride = cells.z_stride * stored.size[2];
  cells.block_stride = cells.component_stride * stored.components;
  if (data != nullptr)
    cells.origin =
        data - (stored.lower[2] * cells.z_stride + stored.lower[1] * cells.y_stride + stored.lower[0]);
#ifdef KOKKOS_ENABLE_DEBUG_BOUNDS_CHECK
  cells.bounds = stored;
#endif
  return cells;
}

struct BlockPlace {
  Int3 first_cell;  // in its level's global indices
  int fineness;     // 1 on the first level of a batch, 2 on the next, and so on
};

// Where the cells of a level are, or of a batch of levels.
struct Geometry {
  const BlockPlace* blocks;
  Real3 lower;
  Real3 spacing;  // of the first level

  KOKKOS_FORCEINLINE_FUNCTION double fineness(const Cell& cell) const { return blocks[cell.block].fineness; }

  KOKKOS_FORCEINLINE_FUNCTION Real3 spacing_at(const Cell& cell) const {
    return (1 / fineness(cell)) * spacing;
  }

  KOKKOS_FORCEINLINE_FUNCTION Real3 position(const Cell& cell) const {
    const Int3& first = blocks[cell.block].first_cell;
    const Real3 h = spacing_at(cell);
    return {lower[0] + (first[0] + cell.i + 0.5) * h[0], lower[1] + (first[1] + cell.j + 0.5) * h[1],
            lower[2] + (first[2] + cell.k + 0.5) * h[2]};
  }

  KOKKOS_FORCEINLINE_FUNCTION Real3 inverse_spacing() const {
    return {1 / spacing[0], 1 / spacing[1], 1 / spacing[2]};
  }
};

}  // namespace cttk
