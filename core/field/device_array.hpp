#pragma once

#include <Kokkos_Core.hpp>
#include <string>
#include <vector>

#include "kernels/loop/sums.hpp"

namespace cttk {

template <class T>
using DeviceArray = Kokkos::View<T*>;

template <class T>
using HostSpan = Kokkos::View<T*, Kokkos::HostSpace, Kokkos::MemoryUnmanaged>;

template <class T>
DeviceArray<T> uninitialised_array(const std::string& label, std::size_t size) {
  return DeviceArray<T>(Kokkos::view_alloc(Kokkos::WithoutInitializing, "cttk::" + label), size);
}

// Zeroed, on huge pages where Linux gives them on request. For float and double.
template <class T>
DeviceArray<T> zeroed_array(const std::string& label, std::size_t size);

// Copies between host and device memory.
void copy_to_device(void* device, const void* host, std::size_t bytes);
void copy_to_host(void* host, const void* device, std::size_t bytes);

// A list made on the host and read by kernels.
template <class T>
class DeviceList {
 public:
  DeviceList() = default;
  DeviceList(const std::string& label, const std::vector<T>& items)
      : bytes_(uninitialised_array<char>(label, items.size() * sizeof(T))) {
    static_assert(std::is_trivially_copyable_v<T>);
    copy_to_device(bytes_.data(), items.data(), bytes_.size());
  }

  const T* data() const { return reinterpret_cast<const T*>(bytes_.data()); }
  int size() const { return static_cast<int>(bytes_.size() / sizeof(T)); }
  BoxList<T> boxes() const { return {data(), size()}; }

 private:
  DeviceArray<char> bytes_;
};

}  // namespace cttk
