#include "drivers/output/store/parallel_hdf5.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <exception>

#include "core/parallel/errors.hpp"
#include "drivers/hdf5/file.hpp"
#include "drivers/output/store/solution_layout.hpp"

namespace cttk {
namespace {

hdf5::Handle open_in_parallel(MPI_Comm comm, const std::string& path) {
  const hdf5::Lock lock;
  const hdf5::Handle access = hdf5::file_access();
  hdf5::checked(H5Pset_fapl_mpio(access, comm, MPI_INFO_NULL), "choose MPI-IO");
  try {
    return {H5Fopen(path.c_str(), H5F_ACC_RDWR, access), "open " + path + " on all ranks"};
  } catch (const hdf5::Error& error) {
    if (path.find(':') == std::string::npos) throw;
    throw BadInput(error.what() + std::string("; MPI-IO takes what comes before a colon for a kind of file "
                                              "system, so on several nodes use a path without one"));
  }
}

// In runs of planes, since MPI counts bytes in an int.
void write_block(const hdf5::Dataset& array, std::size_t block, const double* values) {
  const hdf5::Shape& shape = array.shape();
  const hsize_t plane = shape[2] * shape[3];
  const hsize_t step = std::max<hsize_t>(1, (hsize_t{1} << 27) / plane);
  for (hsize_t z = 0; z < shape[1]; z += step) {
    array.write({{block, z, 0, 0}, {1, std::min(step, shape[1] - z), shape[2], shape[3]}},
                values + z * plane);
  }
}

}  // namespace

void require_short_path([[maybe_unused]] const std::string& path) {
#ifdef OPEN_MPI
  // It prints the path, ".locktest." and a rank into 256 bytes.
  constexpr std::size_t longest = 238;
  if (path.size() > longest)
    throw BadInput(
        fmt::format("the path is too long: on several nodes Open MPI takes {} bytes, and {} has {}", longest,
                    path, path.size()));
#endif
}

void write_in_parallel(const Communicator& comm, const std::string& path, const std::vector<BlockRun>& runs) {
  hdf5::Handle file = open_in_parallel(comm.get(), path);
  std::exception_ptr failure;
  try {
    for (const BlockRun& run : runs) {
      const auto array = hdf5::Dataset::open(file, dataset_path(run.level, run.field));
      for (std::size_t n = 0; n < run.count; ++n)
        write_block(array, run.first + n, run.values + n * run.stride);
    }
  } catch (...) {
    failure = std::current_exception();
  }
  file.close();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace cttk
