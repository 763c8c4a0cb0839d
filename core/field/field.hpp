#pragma once

#include <limits>
#include <string>
#include <vector>

#include "core/mesh/batch.hpp"

namespace cttk {

// Values on a rank's blocks of one level, in one View. Like a View, a copy shares the storage.
template <class T>
class Field {
 public:
  Field() = default;

  // Zero to begin with. Stencils are some 15% faster if the rows' first cells are aligned. Rows of doubles go
  // to files as they lie, so only those of floats are padded, where that costs little.
  Field(const std::string& label, const Extent& extent, int ghosts) : extent_(extent), ghosts_(ghosts) {
    constexpr int unit = 32 / sizeof(T);
    const auto rounded_up = [](int count) { return (count + unit - 1) / unit * unit; };
    Extent stored = extent_.grown(ghosts);
    int& row = stored.size[0];
    if (std::is_same_v<T, float> && ghosts > 0 && 10 * rounded_up(row) <= 11 * row) row = rounded_up(row);
    const int lead = extent_.blocks == 0 ? 0 : rounded_up(ghosts) - ghosts;
    // Many components of a power of two cells would all fall in one set of the cache.
    const int gap = ghosts == 0 && stored.components > 4 ? 4 * unit : 0;
    storage_ = zeroed_array<T>(label, lead + stored.slabs() * (volume(stored.size) + gap));
    cells_ = cells_in(storage_.data() + lead, stored);
    cells_.component_stride += gap;
    cells_.block_stride += gap * stored.components;
  }

  Field(const std::string& label, const Level& level, int components, int ghosts)
      : Field(label, level.extent(components), ghosts) {}

  // A field in memory that someone else owns.
  static Field borrowing(T* data, const Extent& extent, int ghosts) {
    Field field;
    field.extent_ = extent;
    field.ghosts_ = ghosts;
    field.cells_ = cells_in(data, extent.grown(ghosts));
    return field;
  }

  // The same value in every cell, ghost and component, at the cost of one row. It is for reading only, and
  // lets one kernel serve problems with and without a term.
  static Field uniform(const Level& level, T value) {
    constexpr int any_components = 32;
    constexpr int any_ghosts = 4;
    Field field = borrowing(nullptr, level.extent(any_components), any_ghosts);
#ifdef KOKKOS_ENABLE_DEBUG_BOUNDS_CHECK
    field.cells_.bounds.blocks = std::numeric_limits<int>::max();  // for a batch
#endif
    const std::vector<T> row(field.cells_.y_stride, value);
    field.storage_ = uninitialised_array<T>("uniform", row.size());
    copy_to_device(field.storage_.data(), row.data(), row.size() * sizeof(T));
    field.cells_.origin = field.storage_.data() + any_ghosts;
    field.cells_.y_stride = field.cells_.z_stride = field.cells_.component_stride =
        field.cells_.block_stride = 0;
    return field;
  }

  bool is_uniform() const { return cells_.is_uniform(); }
  int components() const { return extent_.components; }
  int ghosts() const { return ghosts_; }
  const Extent& extent() const { return extent_; }
  const Cells<T>& cells() const { return cells_; }

  // Some of the components, sharing the storage.
  Field part(int first, int count = 1) const {
    Field field = *this;
    field.cells_ = cells_.from_component(first);
    field.extent_.components = count;
    return field;
  }

  // Some of the blocks, sharing the storage. Its cells() go on into the later ones.
  Field blocks(int first, int count) const {
    Field field = *this;
    field.extent_.blocks = count;
    if (extent_.blocks == 0) return field;
    const long lead = static_cast<long>(storage_.size()) - extent_.blocks * cells_.block_stride;
    const long start = lead + first * cells_.block_stride;
    field.storage_ =
        Kokkos::subview(storage_, std::pair<long, long>(start, start + count * cells_.block_stride));
    field.cells_.origin += first * cells_.block_stride;
#ifdef KOKKOS_ENABLE_DEBUG_BOUNDS_CHECK
    field.cells_.bounds.blocks -= first;
#endif
    return field;
  }

  const DeviceArray<T>& storage() const { return storage_; }

 private:
  DeviceArray<T> storage_;
  Cells<T> cells_{};
  Extent extent_{};
  int ghosts_ = 0;
};

// A field on each level of a mesh, from Mesh::field() or Mesh::uniform().
template <class T>
using MeshField = std::vector<Field<T>>;

template <class T>
MeshField<T> part(const MeshField<T>& field, int first, int count = 1) {
  MeshField<T> parts;
  parts.reserve(field.size());
  for (const Field<T>& level : field) parts.push_back(level.part(first, count));
  return parts;
}

// Calls visit(first level, extent) for each batch of a field's levels.
template <class T, class Visit>
void for_each_batch(const MeshField<T>& field, const Visit& visit) {
  for_each_batch(
      static_cast<int>(field.size()), [&](int l) { return field[l].extent().size; },
      [&](int first, int end) {
        Extent extent = field[first].extent();
        for (int l = first + 1; l < end; ++l) extent.blocks += field[l].extent().blocks;
        visit(first, extent);
      });
}

}  // namespace cttk
