#include "core/field/device_array.hpp"

#include <sys/mman.h>

#include <cstdint>

namespace cttk {
namespace {

using DeviceBytes = Kokkos::View<char*, Kokkos::MemoryUnmanaged>;

// With 4 kB pages, faults on first touch and TLB misses in the stencils cost a good part of a short solve.
void ask_for_huge_pages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t page = 4096;
  if (!std::is_same_v<DeviceArray<char>::memory_space, Kokkos::HostSpace> || bytes < 256 * page) return;
  const std::size_t skip = -reinterpret_cast<std::uintptr_t>(data) % page;
  madvise(static_cast<char*>(data) + skip, (bytes - skip) / page * page, MADV_HUGEPAGE);
#endif
}

}  // namespace

template <class T>
DeviceArray<T> zeroed_array(const std::string& label, std::size_t size) {
  DeviceArray<T> array = uninitialised_array<T>(label, size);
  T* data = array.data();
  ask_for_huge_pages(data, size * sizeof(T));
  Kokkos::parallel_for(
      "cttk::zero", Range(0, static_cast<long>(size)), KOKKOS_LAMBDA(long n) { data[n] = 0; });
  return array;
}

template DeviceArray<float> zeroed_array(const std::string&, std::size_t);
template DeviceArray<double> zeroed_array(const std::string&, std::size_t);

void copy_to_device(void* device, const void* host, std::size_t bytes) {
  if (bytes > 0)
    Kokkos::deep_copy(DeviceBytes(static_cast<char*>(device), bytes),
                      HostSpan<const char>(static_cast<const char*>(host), bytes));
}

void copy_to_host(void* host, const void* device, std::size_t bytes) {
  if (bytes > 0)
    Kokkos::deep_copy(
        HostSpan<char>(static_cast<char*>(host), bytes),
        Kokkos::View<const char*, Kokkos::MemoryUnmanaged>(static_cast<const char*>(device), bytes));
}

}  // namespace cttk
