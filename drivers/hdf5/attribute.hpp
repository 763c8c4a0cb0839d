// Attributes. T is int, long long or double; HDF5 converts from whichever number the file holds.
#pragma once

#include <vector>

#include "drivers/hdf5/handle.hpp"
#include "kernels/base/vec3.hpp"

namespace cttk::hdf5 {

bool has_attribute(hid_t object, const std::string& name);

template <class T>
std::vector<T> read_array_attribute(hid_t object, const std::string& name);
template <class T>
T read_attribute(hid_t object, const std::string& name);

// Strings of fixed or variable length.
std::vector<std::string> read_texts_attribute(hid_t object, const std::string& name);
std::string read_text_attribute(hid_t object, const std::string& name);

// One value of any type, such as a compound.
void read_typed_attribute(hid_t object, const std::string& name, hid_t type, void* value);
void write_typed_attribute(hid_t object, const std::string& name, hid_t type, const void* value);

template <class T>
void write_array_attribute(hid_t object, const std::string& name, const std::vector<T>& values);
template <class T>
void write_attribute(hid_t object, const std::string& name, T value);

// UTF-8 of any length, which h5py reads as str.
void write_texts_attribute(hid_t object, const std::string& name, const std::vector<std::string>& texts);
void write_text_attribute(hid_t object, const std::string& name, const std::string& text);

// A string of fixed length, as Chombo expects.
void write_fixed_text_attribute(hid_t object, const std::string& name, const std::string& text);

template <class T>
void write_triple_attribute(hid_t object, const std::string& name, const Vec3<T>& value) {
  write_array_attribute<T>(object, name, {value[0], value[1], value[2]});
}

template <class T>
Vec3<T> read_triple_attribute(hid_t object, const std::string& name) {
  const std::vector<T> values = read_array_attribute<T>(object, name);
  if (values.size() != 3) throw Error("the attribute " + name + " does not have three values");
  return {values[0], values[1], values[2]};
}

}  // namespace cttk::hdf5
