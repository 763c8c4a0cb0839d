#pragma once

#include <optional>
#include <string>

namespace cttk {

// Starts MPI and Kokkos unless the host program has. Each rank takes the device with its number on the node.
// It stops an MPI that it started. A Kokkos that it started runs until MPI stops: it cannot be started twice,
// and a static one inside libcttk_solver is a copy of its own, which the host cannot keep alive.
class Runtime {
 public:
  // Kokkos cannot start without its device, so what needs no kernels leaves it alone.
  enum class Parts { mpi, mpi_and_kokkos };

  explicit Runtime(Parts parts = Parts::mpi_and_kokkos);
  Runtime(const Runtime&) = delete;
  Runtime& operator=(const Runtime&) = delete;
  ~Runtime();

 private:
  bool owns_mpi_ = false;
  bool owns_kokkos_ = false;
};

std::string kokkos_version();
std::string backend_name();

// The threads that share a rank's blocks; 1 on a GPU, whose threads share cells instead.
// Before Kokkos starts, those that it would take.
int host_threads();

// Kokkos' own account of its configuration and devices.
std::string describe_devices();

bool runs_on_host();

struct Device {
  std::string identity;  // the same for ranks that share it, however each numbers its devices
  double free_bytes = 0;
};

// This rank's device; nothing on a CPU back end, or while Kokkos is not running.
std::optional<Device> current_device();

// Whether MPI may be handed device memory. CTTK_GPU_AWARE_MPI=0 or 1 overrides what the MPI library says.
bool mpi_reads_device_memory();

// Its rule on a GPU. `users_choice` is that variable, or null.
bool use_gpu_aware_mpi(const char* users_choice, bool mpi_offers_it, bool allocates_async);

}  // namespace cttk
