#include "drivers/hdf5/dataset.hpp"

#include <functional>
#include <numeric>

#include "drivers/hdf5/file.hpp"

namespace cttk::hdf5 {
namespace {

std::size_t product(const Shape& shape) {
  return std::accumulate(shape.begin(), shape.end(), std::size_t{1}, std::multiplies<>());
}

Handle dense_space(const Shape& shape, const std::string& action) {
  return {H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr), action};
}

Handle selection(const Dataset& dataset, const Slab& slab, const std::string& action) {
  const std::size_t rank = dataset.shape().size();
  if (slab.start.size() != rank || slab.count.size() != rank) {
    throw Error("cannot " + action + ": it has " + std::to_string(rank) + " dimensions");
  }
  Handle space(H5Dget_space(dataset.id()), action);
  if (rank > 0) {
    checked(
        H5Sselect_hyperslab(space, H5S_SELECT_SET, slab.start.data(), nullptr, slab.count.data(), nullptr),
        action);
  }
  return space;
}

}  // namespace

Dataset::Dataset(Handle handle, std::string name) : handle_(std::move(handle)), name_(std::move(name)) {
  const std::string action = "find the shape of " + name_;
  const Handle space(H5Dget_space(handle_), action);
  shape_.resize(checked(H5Sget_simple_extent_ndims(space), action));
  checked(H5Sget_simple_extent_dims(space, shape_.data(), nullptr), action);
}

Dataset Dataset::open(hid_t parent, const std::string& name) {
  const Lock lock;
  if (!exists(parent, name)) throw Error("the dataset " + name + " is missing");
  return {Handle(H5Dopen2(parent, name.c_str(), H5P_DEFAULT), "open the dataset " + name), name};
}

// HDF5 1.10 does not take this setting from the file.
Dataset Dataset::open_collectively(hid_t parent, const std::string& name) {
  const Lock lock;
  const std::string action = "open the dataset " + name;
  const Handle access(H5Pcreate(H5P_DATASET_ACCESS), action);
  checked(H5Pset_all_coll_metadata_ops(access, true), action);
  return {Handle(H5Dopen2(parent, name.c_str(), access), action), name};
}

Dataset Dataset::create(hid_t parent, const std::string& name, hid_t type, const Shape& shape) {
  const Lock lock;
  const std::string action = "create the dataset " + name;
  const Handle layout(H5Pcreate(H5P_DATASET_CREATE), action);
  checked(H5Pset_alloc_time(layout, H5D_ALLOC_TIME_EARLY), action);
  checked(H5Pset_fill_time(layout, H5D_FILL_TIME_NEVER), action);
  checked(H5Pset_obj_track_times(layout, false), action);
  const Handle space = dense_space(shape, action);
  return {Handle(H5Dcreate2(parent, name.c_str(), type, space, H5P_DEFAULT, layout, H5P_DEFAULT), action),
          name};
}

std::size_t Dataset::size() const { return product(shape_); }

bool Dataset::holds_numbers() const {
  const Lock lock;
  const Handle type(H5Dget_type(handle_), "find the type of " + name_);
  const H5T_class_t kind = H5Tget_class(type);
  return kind == H5T_FLOAT || kind == H5T_INTEGER;
}

std::optional<std::uint64_t> Dataset::offset_of_doubles() const {
  const Lock lock;
  const Handle type(H5Dget_type(handle_), "find the type of " + name_);
  const haddr_t offset = H5Dget_offset(handle_);
  if (offset == HADDR_UNDEF || H5Tequal(type, H5T_NATIVE_DOUBLE) <= 0) return std::nullopt;
  return offset;
}

void Dataset::read(const Slab& slab, hid_t type, void* values) const {
  if (product(slab.count) == 0) return;
  const Lock lock;
  const std::string action = "read the dataset " + name_;
  const Handle in_memory = dense_space(slab.count, action);
  const Handle in_file = selection(*this, slab, action);
  checked(H5Dread(handle_, type, in_memory, in_file, H5P_DEFAULT, values), action);
}

void Dataset::write(const Slab& slab, hid_t type, const void* values) const {
  if (product(slab.count) == 0) return;
  const Lock lock;
  const std::string action = "write the dataset " + name_;
  const Handle in_memory = dense_space(slab.count, action);
  const Handle in_file = selection(*this, slab, action);
  checked(H5Dwrite(handle_, type, in_memory, in_file, H5P_DEFAULT, values), action);
}

void Dataset::write_collectively(const Slab& slab, const double* values) const {
  const Lock lock;
  const std::string action = "write the dataset " + name_;
  const Handle transfer(H5Pcreate(H5P_DATASET_XFER), action);
  checked(H5Pset_dxpl_mpio(transfer, H5FD_MPIO_COLLECTIVE), action);
  const Handle in_memory = dense_space(slab.count, action);
  const Handle in_file = selection(*this, slab, action);
  const double nothing = 0;  // HDF5 refuses a null pointer
  checked(H5Dwrite(handle_, H5T_NATIVE_DOUBLE, in_memory, in_file, transfer, values ? values : &nothing),
          action);
}

}  // namespace cttk::hdf5
