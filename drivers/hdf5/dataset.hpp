#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "drivers/hdf5/handle.hpp"

namespace cttk::hdf5 {

// Slowest index first, as h5py shows it.
using Shape = std::vector<hsize_t>;

// A box of a dataset. In memory it is dense.
struct Slab {
  Shape start;
  Shape count;
};

// An array in a file. T is int, long long or double; HDF5 converts to and from the stored number.
class Dataset {
 public:
  static Dataset open(hid_t parent, const std::string& name);

  // In a file opened through MPI-IO. Every rank calls it, and one reads the metadata for all.
  static Dataset open_collectively(hid_t parent, const std::string& name);

  // Contiguous, placed at once and not filled: what is never written is undefined.
  static Dataset create(hid_t parent, const std::string& name, hid_t type, const Shape& shape);
  template <class T>
  static Dataset create(hid_t parent, const std::string& name, const Shape& shape) {
    const Lock lock;
    return create(parent, name, native_type<T>(), shape);
  }

  hid_t id() const { return handle_; }
  const Shape& shape() const { return shape_; }
  std::size_t size() const;
  Slab whole() const { return {Shape(shape_.size(), 0), shape_}; }
  bool holds_numbers() const;

  // Where the values start in the file, if they lie there in one piece as this machine's doubles.
  std::optional<std::uint64_t> offset_of_doubles() const;

  void read(const Slab& slab, hid_t type, void* values) const;
  void write(const Slab& slab, hid_t type, const void* values) const;

  // In a file opened through MPI-IO. Every rank calls it, if need be with an empty slab.
  void write_collectively(const Slab& slab, const double* values) const;

  template <class T>
  void read(const Slab& slab, T* values) const {
    const Lock lock;
    read(slab, native_type<T>(), values);
  }
  template <class T>
  std::vector<T> read() const {
    std::vector<T> values(size());
    read(whole(), values.data());
    return values;
  }
  template <class T>
  void write(const Slab& slab, const T* values) const {
    const Lock lock;
    write(slab, native_type<T>(), values);
  }

 private:
  Dataset(Handle handle, std::string name);

  Handle handle_;
  std::string name_;
  Shape shape_;
};

// Creates a dataset and writes all of it.
template <class T>
Dataset write_dataset(hid_t parent, const std::string& name, const Shape& shape, const T* values) {
  Dataset dataset = Dataset::create<T>(parent, name, shape);
  dataset.write(dataset.whole(), values);
  return dataset;
}

}  // namespace cttk::hdf5
