// What Kokkos' back end is, and what it can do.
#include <fmt/format.h>
#include <mpi.h>
#if defined(OPEN_MPI) && __has_include(<mpi-ext.h>)
#include <mpi-ext.h>
#endif

#include <Kokkos_Core.hpp>
#include <cstdlib>
#include <sstream>

#include "core/parallel/runtime.hpp"

namespace cttk {
namespace {

constexpr bool on_host =
    Kokkos::SpaceAccessibility<Kokkos::DefaultExecutionSpace, Kokkos::HostSpace>::accessible;

#ifdef KOKKOS_ENABLE_IMPL_CUDA_MALLOC_ASYNC
constexpr bool kokkos_allocates_async = true;
#else
constexpr bool kokkos_allocates_async = false;
#endif

bool mpi_says_it_reads_device_memory() {
  if (const char* cray = std::getenv("MPICH_GPU_SUPPORT_ENABLED")) return cray[0] == '1';
#if defined(KOKKOS_ENABLE_CUDA) && defined(MPIX_CUDA_AWARE_SUPPORT) && MPIX_CUDA_AWARE_SUPPORT
  return MPIX_Query_cuda_support() == 1;
#elif defined(KOKKOS_ENABLE_HIP) && defined(MPIX_ROCM_AWARE_SUPPORT) && MPIX_ROCM_AWARE_SUPPORT
  return MPIX_Query_rocm_support() == 1;
#else
  return false;
#endif
}

}  // namespace

std::string kokkos_version() {
  return fmt::format("{}.{}.{}", KOKKOS_VERSION / 10000, KOKKOS_VERSION / 100 % 100, KOKKOS_VERSION % 100);
}

std::string backend_name() { return Kokkos::DefaultExecutionSpace::name(); }

int host_threads() { return on_host ? Kokkos::DefaultExecutionSpace().concurrency() : 1; }

std::string describe_devices() {
  if (on_host) return fmt::format("CPU, {} thread(s) a rank\n", host_threads());
  std::ostringstream text;
  Kokkos::DefaultExecutionSpace().print_configuration(text);
  return text.str();
}

std::optional<double> available_device_memory() {
  [[maybe_unused]] std::size_t free = 0;
  [[maybe_unused]] std::size_t total = 0;
#if defined(KOKKOS_ENABLE_CUDA)
  if (cudaMemGetInfo(&free, &total) == cudaSuccess) return static_cast<double>(free);
#elif defined(KOKKOS_ENABLE_HIP)
  if (hipMemGetInfo(&free, &total) == hipSuccess) return static_cast<double>(free);
#endif
  return std::nullopt;
}

bool use_gpu_aware_mpi(const char* users_choice, bool mpi_offers_it, bool allocates_async) {
  if (users_choice != nullptr) return users_choice[0] == '1';
  return mpi_offers_it && !allocates_async;  // CUDA IPC fails on memory from cudaMallocAsync
}

bool mpi_reads_device_memory() {
  return on_host || use_gpu_aware_mpi(std::getenv("CTTK_GPU_AWARE_MPI"), mpi_says_it_reads_device_memory(),
                                      kokkos_allocates_async);
}

}  // namespace cttk
