// Ownership of HDF5's identifiers, and the one way in which this project calls HDF5.
#pragma once

#include <hdf5.h>

#include <mutex>
#include <stdexcept>
#include <string>
#include <utility>

namespace cttk::hdf5 {

// A failed HDF5 call. A reader of users' files catches it and throws BadInput with the file's name.
struct Error : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Hold one around any direct HDF5 call; the functions of this folder take their own, and they nest.
// It keeps other threads out, since HDF5 may not be thread-safe, and silences HDF5's error printing.
class Lock {
 public:
  Lock();
  ~Lock();
  Lock(const Lock&) = delete;
  Lock& operator=(const Lock&) = delete;

 private:
  std::lock_guard<std::recursive_mutex> guard_;
  bool silenced_ = false;
  H5E_auto2_t printer_ = nullptr;
  void* printer_data_ = nullptr;
};

// Throws Error("cannot ACTION: HDF5's innermost reason").
[[noreturn]] void fail(const std::string& action);

template <class Status>
Status checked(Status status, const std::string& action) {
  if (status < 0) fail(action);
  return status;
}

// A file, group, dataset, attribute, space, type or property list.
class Handle {
 public:
  Handle() = default;
  Handle(hid_t id, const std::string& action) : id_(checked(id, action)) {}
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, H5I_INVALID_HID)) {}
  Handle& operator=(Handle&& other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }
  ~Handle();

  operator hid_t() const { return id_; }
  bool valid() const { return id_ >= 0; }

  // Unlike the destructor, reports a failure.
  void close();

 private:
  hid_t id_ = H5I_INVALID_HID;
};

template <class T>
hid_t native_type();
template <>
inline hid_t native_type<int>() {
  return H5T_NATIVE_INT;
}
template <>
inline hid_t native_type<long long>() {
  return H5T_NATIVE_LLONG;
}
template <>
inline hid_t native_type<double>() {
  return H5T_NATIVE_DOUBLE;
}

}  // namespace cttk::hdf5
