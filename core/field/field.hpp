#pragma once

#include <string>
#include <vector>

#include "core/mesh/level.hpp"

namespace cttk {

// Values on a rank's blocks of one level, in one View. Like a View, a copy shares the storage.
template <class T>
class Field {
 public:
  Field() = default;

  // Zero to begin with.
  Field(const std::string& label, const Level& level, int components, int ghosts) {
    const DeviceArray<T> storage = zeroed_array<T>(label, storage_size(level, components, ghosts));
    *this = borrowing(storage.data(), level, components, ghosts);
    storage_ = storage;
  }

  // A field in memory that someone else owns.
  static Field borrowing(T* data, const Level& level, int components, int ghosts) {
    Field field;
    field.extent_ = level.extent(components);
    field.ghosts_ = ghosts;
    field.cells_ = cells_in(data, field.extent_.grown(ghosts));
    return field;
  }

  static long storage_size(const Level& level, int components, int ghosts) {
    const Extent stored = level.extent(components).grown(ghosts);
    return stored.slabs() * volume(stored.size);
  }

  // The same value in every cell, ghost and component, at the cost of one row. It is for reading only, and
  // lets one kernel serve problems with and without a term.
  static Field uniform(const Level& level, T value) {
    constexpr int any_components = 8;
    constexpr int any_ghosts = 4;
    Field field = borrowing(nullptr, level, any_components, any_ghosts);
    const std::vector<T> row(field.cells_.y_stride, value);
    field.storage_ = uninitialised_array<T>("uniform", row.size());
    copy_to_device(field.storage_.data(), row.data(), row.size() * sizeof(T));
    field.cells_.origin = field.storage_.data() + any_ghosts;
    field.cells_.y_stride = field.cells_.z_stride = field.cells_.component_stride =
        field.cells_.block_stride = 0;
    return field;
  }

  bool is_uniform() const { return cells_.y_stride == 0; }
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

  const DeviceArray<T>& storage() const { return storage_; }

 private:
  DeviceArray<T> storage_;
  Cells<T> cells_{};
  Extent extent_{};
  int ghosts_ = 0;
};

// A field on each level of a mesh.
template <class T>
using MeshField = std::vector<Field<T>>;

template <class T>
MeshField<T> part(const MeshField<T>& field, int first, int count = 1) {
  MeshField<T> parts;
  parts.reserve(field.size());
  for (const Field<T>& level : field) parts.push_back(level.part(first, count));
  return parts;
}

}  // namespace cttk
