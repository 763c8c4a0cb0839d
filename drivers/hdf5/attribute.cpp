#include "drivers/hdf5/attribute.hpp"

#include <algorithm>

namespace cttk::hdf5 {
namespace {

struct OpenAttribute {
  OpenAttribute(hid_t object, const std::string& name) : action("read the attribute " + name) {
    if (!has_attribute(object, name)) throw Error("the attribute " + name + " is missing");
    attribute = Handle(H5Aopen(object, name.c_str(), H5P_DEFAULT), action);
    const Handle space(H5Aget_space(attribute), action);
    count = checked(H5Sget_simple_extent_npoints(space), action);
  }

  void read(hid_t type, void* values) const {
    if (count > 0) checked(H5Aread(attribute, type, values), action);
  }

  Lock lock;
  std::string action;
  Handle attribute;
  std::size_t count = 0;
};

void require_single(std::size_t count, const std::string& name) {
  if (count != 1) throw Error("the attribute " + name + " is not a single value");
}

// A null `count` makes a scalar.
void write(hid_t object, const std::string& name, hid_t type, const hsize_t* count, const void* values) {
  const std::string action = "write the attribute " + name;
  const Handle space(count != nullptr ? H5Screate_simple(1, count, nullptr) : H5Screate(H5S_SCALAR), action);
  const Handle attribute(H5Acreate2(object, name.c_str(), type, space, H5P_DEFAULT, H5P_DEFAULT), action);
  if (count == nullptr || *count > 0) checked(H5Awrite(attribute, type, values), action);
}

Handle text_type(std::size_t size, H5T_cset_t encoding) {
  Handle type(H5Tcopy(H5T_C_S1), "make a string type");
  checked(H5Tset_size(type, size), "make a string type");
  checked(H5Tset_cset(type, encoding), "make a string type");
  return type;
}

}  // namespace

bool has_attribute(hid_t object, const std::string& name) {
  const Lock lock;
  return H5Aexists(object, name.c_str()) > 0;
}

template <class T>
std::vector<T> read_array_attribute(hid_t object, const std::string& name) {
  const OpenAttribute stored(object, name);
  std::vector<T> values(stored.count);
  stored.read(native_type<T>(), values.data());
  return values;
}

template <class T>
T read_attribute(hid_t object, const std::string& name) {
  const std::vector<T> values = read_array_attribute<T>(object, name);
  require_single(values.size(), name);
  return values[0];
}

std::vector<std::string> read_texts_attribute(hid_t object, const std::string& name) {
  const OpenAttribute stored(object, name);
  const Handle type(H5Aget_type(stored.attribute), stored.action);
  if (H5Tget_class(type) != H5T_STRING) throw Error("the attribute " + name + " is not text");

  std::vector<std::string> texts;
  if (H5Tis_variable_str(type) > 0) {
    std::vector<char*> pointers(stored.count);
    stored.read(type, pointers.data());
    for (char* pointer : pointers) {
      texts.emplace_back(pointer != nullptr ? pointer : "");
      H5free_memory(pointer);
    }
    return texts;
  }
  const std::size_t size = H5Tget_size(type);
  std::string all(stored.count * size, '\0');
  stored.read(type, all.data());
  for (std::size_t n = 0; n < stored.count; ++n) texts.emplace_back(all.substr(n * size, size).c_str());
  return texts;
}

std::string read_text_attribute(hid_t object, const std::string& name) {
  const std::vector<std::string> texts = read_texts_attribute(object, name);
  require_single(texts.size(), name);
  return texts[0];
}

void read_typed_attribute(hid_t object, const std::string& name, hid_t type, void* value) {
  const OpenAttribute stored(object, name);
  require_single(stored.count, name);
  stored.read(type, value);
}

void write_typed_attribute(hid_t object, const std::string& name, hid_t type, const void* value) {
  const Lock lock;
  write(object, name, type, nullptr, value);
}

template <class T>
void write_array_attribute(hid_t object, const std::string& name, const std::vector<T>& values) {
  const Lock lock;
  const hsize_t count = values.size();
  write(object, name, native_type<T>(), &count, values.data());
}

template <class T>
void write_attribute(hid_t object, const std::string& name, T value) {
  const Lock lock;
  write(object, name, native_type<T>(), nullptr, &value);
}

void write_texts_attribute(hid_t object, const std::string& name, const std::vector<std::string>& texts) {
  const Lock lock;
  const hsize_t count = texts.size();
  std::vector<const char*> pointers(count);
  std::transform(texts.begin(), texts.end(), pointers.begin(), [](const auto& text) { return text.c_str(); });
  write(object, name, text_type(H5T_VARIABLE, H5T_CSET_UTF8), &count, pointers.data());
}

void write_text_attribute(hid_t object, const std::string& name, const std::string& text) {
  const Lock lock;
  const char* pointer = text.c_str();
  write(object, name, text_type(H5T_VARIABLE, H5T_CSET_UTF8), nullptr, &pointer);
}

void write_fixed_text_attribute(hid_t object, const std::string& name, const std::string& text) {
  const Lock lock;
  write(object, name, text_type(std::max<std::size_t>(text.size(), 1), H5T_CSET_ASCII), nullptr,
        text.c_str());
}

template std::vector<int> read_array_attribute(hid_t, const std::string&);
template std::vector<long long> read_array_attribute(hid_t, const std::string&);
template std::vector<double> read_array_attribute(hid_t, const std::string&);
template int read_attribute(hid_t, const std::string&);
template long long read_attribute(hid_t, const std::string&);
template double read_attribute(hid_t, const std::string&);
template void write_array_attribute(hid_t, const std::string&, const std::vector<int>&);
template void write_array_attribute(hid_t, const std::string&, const std::vector<long long>&);
template void write_array_attribute(hid_t, const std::string&, const std::vector<double>&);
template void write_attribute(hid_t, const std::string&, int);
template void write_attribute(hid_t, const std::string&, long long);
template void write_attribute(hid_t, const std::string&, double);

}  // namespace cttk::hdf5
