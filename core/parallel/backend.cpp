// What Kokkos' back end is, and what it can do.
#include <fmt/format.h>
#include <mpi.h>
#if defined(OPEN_MPI) && __has_include(<mpi-ext.h>)
#include <mpi-ext.h>
#endif

#include <Kokkos_Core.hpp>
#include <cstdlib>
#include <sstream>
#ifdef KOKKOS_ENABLE_OPENMP
#include <omp.h>
#endif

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

int threads_at_start() {
#ifdef KOKKOS_ENABLE_OPENMP
  const char* chosen = std::getenv("KOKKOS_NUM_THREADS");
  const long count = chosen == nullptr ? 0 : std::strtol(chosen, nullptr, 10);
  return count > 0 ? static_cast<int>(count) : omp_get_max_threads();
#else
  return 1;
#endif
}

}  // namespace

std::string kokkos_version() {
  return fmt::format("{}.{}.{}", KOKKOS_VERSION / 10000, KOKKOS_VERSION / 100 % 100, KOKKOS_VERSION % 100);
}

std::string backend_name() { return Kokkos::DefaultExecutionSpace::name(); }

int host_threads() {
  if (!on_host) return 1;
  return Kokkos::is_initialized() ? Kokkos::DefaultExecutionSpace().concurrency() : threads_at_start();
}

std::string describe_devices() {
  if (on_host) return fmt::format("CPU, {} thread(s) a rank\n", host_threads());
  std::ostringstream text;
  Kokkos::DefaultExecutionSpace().print_configuration(text);
  return text.str();
}

bool runs_on_host() { return on_host; }

std::optional<Device> current_device() {
  if (!Kokkos::is_initialized()) return std::nullopt;
  [[maybe_unused]] std::size_t free = 0;
  [[maybe_unused]] std::size_t total = 0;
#if defined(KOKKOS_ENABLE_CUDA)
  cudaDeviceProp properties{};
  if (cudaMemGetInfo(&free, &total) == cudaSuccess &&
      cudaGetDeviceProperties(&properties, Kokkos::Cuda().cuda_device()) == cudaSuccess)
    return Device{std::string(properties.uuid.bytes, sizeof properties.uuid.bytes),
                  static_cast<double>(free)};
#elif defined(KOKKOS_ENABLE_HIP)
  int number = 0;
  char address[32] = {};
  if (hipMemGetInfo(&free, &total) == hipSuccess && hipGetDevice(&number) == hipSuccess &&
      hipDeviceGetPCIBusId(address, sizeof address, number) == hipSuccess)
    return Device{address, static_cast<double>(free)};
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
