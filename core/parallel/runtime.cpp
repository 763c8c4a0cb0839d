#include "core/parallel/runtime.hpp"

#include <mpi.h>

#include <Kokkos_Core.hpp>

namespace cttk {
namespace {

// Unless the environment chooses a device, Kokkos takes the one with the rank's number on the node.
void start_kokkos() {
#if KOKKOS_VERSION >= 30700
  Kokkos::InitializationSettings settings;
  settings.set_disable_warnings(true);
  Kokkos::initialize(settings);
#else
  Kokkos::initialize();
#endif
}

void stop_kokkos() {
  if (Kokkos::is_initialized()) Kokkos::finalize();
}

// MPI_Finalize, whoever calls it, first deletes the attributes of MPI_COMM_SELF. An atexit handler would be
// too late: it runs after the destructors of KokkosKernels' statics, which its finalize hooks use.
void stop_kokkos_with_mpi() {
  const auto on_deletion = [](MPI_Comm, int, void*, void*) {
    stop_kokkos();
    return int{MPI_SUCCESS};
  };
  int key = MPI_KEYVAL_INVALID;
  MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, on_deletion, &key, nullptr);
  MPI_Comm_set_attr(MPI_COMM_SELF, key, nullptr);
  MPI_Comm_free_keyval(&key);
}

}  // namespace

Runtime::Runtime(Parts parts) {
  int started = 0;
  MPI_Initialized(&started);
  if (started == 0) {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    owns_mpi_ = true;
  }
  if (parts == Parts::mpi_and_kokkos && !Kokkos::is_initialized()) {
    start_kokkos();
    stop_kokkos_with_mpi();
    owns_kokkos_ = true;
  }
}

Runtime::~Runtime() {
  int stopped = 0;
  MPI_Finalized(&stopped);
  if (!owns_mpi_ || stopped != 0) return;
  if (owns_kokkos_) stop_kokkos();
  MPI_Finalize();
}

}  // namespace cttk
