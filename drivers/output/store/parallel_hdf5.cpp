#include "drivers/output/store/parallel_hdf5.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <exception>

#include "core/parallel/errors.hpp"
#include "drivers/hdf5/file.hpp"
#include "drivers/output/store/solution_layout.hpp"

namespace cttk {
namespace {

class Info {
 public:
  explicit Info(const IoHints& hints) {
    MPI_Info_create(&info_);
    for (const auto& [name, value] : hints) MPI_Info_set(info_, name.c_str(), value.c_str());
  }
  ~Info() { MPI_Info_free(&info_); }
  Info(const Info&) = delete;
  Info& operator=(const Info&) = delete;

  MPI_Info get() const { return info_; }

 private:
  MPI_Info info_ = MPI_INFO_NULL;
};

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

bool says(const IoHints& hints, const std::string& name, const std::string& value) {
  return hints.count(name) > 0 && hints.at(name) == value;
}

hid_t open_on_all_ranks(MPI_Comm comm, const std::string& path, const IoHints& hints) {
  const hdf5::Lock lock;
  const hdf5::Handle access = hdf5::file_access();
  hdf5::checked(H5Pset_fapl_mpio(access, comm, Info(hints).get()), "choose MPI-IO");
  hdf5::checked(H5Pset_all_coll_metadata_ops(access, true), "read metadata collectively");
  hdf5::checked(H5Pset_coll_metadata_write(access, true), "write metadata collectively");
  return hdf5::checked(H5Fopen(path.c_str(), H5F_ACC_RDWR, access), "open " + path + " on all ranks");
}

// MPI counts bytes in an int, so a run is cut into whole blocks, or else whole planes, of at most 1 GiB.
std::vector<hdf5::Slab> pieces_of(const BlockRun& run, const hdf5::Shape& shape) {
  const hsize_t planes = std::max<hsize_t>(1, (hsize_t{1} << 27) / (shape[2] * shape[3]));
  const hsize_t blocks = std::max<hsize_t>(1, planes / shape[1]);
  std::vector<hdf5::Slab> pieces;
  for (hsize_t block = 0; block < run.count; block += blocks)
    for (hsize_t z = 0; z < shape[1]; z += planes)
      pieces.push_back({{run.first + block, z, 0, 0},
                        {std::min<hsize_t>(blocks, run.count - block), std::min(planes, shape[1] - z),
                         shape[2], shape[3]}});
  return pieces;
}

// MPI-IO would write blocks that lie apart in memory one by one, so they are first packed.
const double* dense_values(const BlockRun& run, const hdf5::Shape& shape, const hdf5::Slab& piece,
                           std::vector<double>& packed) {
  const hsize_t plane = shape[2] * shape[3];
  const hsize_t block = shape[1] * plane;
  const double* first = run.values + (piece.start[0] - run.first) * run.stride + piece.start[1] * plane;
  if (piece.count[0] == 1 || run.stride == block) return first;
  packed.resize(piece.count[0] * block);
  for (hsize_t n = 0; n < piece.count[0]; ++n) std::copy_n(first + n * run.stride, block, &packed[n * block]);
  return packed.data();
}

}  // namespace

IoHints with_default_hints(IoHints hints, std::uint64_t bytes, int ranks) {
  const std::uint64_t stripes = std::min<std::uint64_t>({bytes >> 28, static_cast<std::uint64_t>(ranks), 32});
  if (stripes > 1) hints.insert({{"striping_factor", std::to_string(stripes)}, {"striping_unit", "4194304"}});
  hints.insert({{"access_style", "write_once"}, {"romio_ds_write", "disable"}});
  return hints;
}

void create_with_hints(const std::string& path, const IoHints& hints) {
  require_short_path(path);
  MPI_File file = MPI_FILE_NULL;
  int status =
      MPI_File_open(MPI_COMM_SELF, path.c_str(), MPI_MODE_CREATE | MPI_MODE_WRONLY, Info(hints).get(), &file);
  if (status == MPI_SUCCESS) status = MPI_File_close(&file);
  if (status == MPI_SUCCESS) return;
  std::array<char, MPI_MAX_ERROR_STRING> reason{};
  int length = 0;
  MPI_Error_string(status, reason.data(), &length);
  const std::string message = fmt::format("cannot write {} with MPI-IO: {}", path, reason.data());
  if (path.find(':') == std::string::npos) throw std::runtime_error(message);
  throw BadInput(message +
                 "; MPI-IO takes what comes before a colon for a kind of file system, so on several nodes "
                 "use a path without one");
}

ParallelFile::ParallelFile(const Communicator& comm, const std::string& path, const IoHints& hints)
    : comm_(comm),
      collective_(says(hints, "collective_buffering", "true") || says(hints, "romio_cb_write", "enable")),
      file_(open_on_all_ranks(comm.get(), path, hints)) {}

void ParallelFile::write(const std::vector<BlockRun>& runs) const {
  std::exception_ptr failure;  // thrown last, since the other ranks wait in each collective call
  const auto attempt = [&](const auto& work) {
    try {
      work();
    } catch (...) {
      if (!failure) failure = std::current_exception();
    }
  };
  std::vector<double> packed;
  for (const BlockRun& run : runs) {
    const auto array = hdf5::Dataset::open_collectively(file_, dataset_path(run.level, run.field));
    const std::vector<hdf5::Slab> pieces = pieces_of(run, array.shape());
    const auto mine = static_cast<double>(pieces.size());
    const auto turns = static_cast<std::size_t>(collective_ ? comm_.max(mine) : mine);
    for (std::size_t turn = 0; turn < turns; ++turn) {
      const double* values = nullptr;
      if (turn < pieces.size() && !failure)
        attempt([&] { values = dense_values(run, array.shape(), pieces[turn], packed); });
      const hdf5::Slab piece = values != nullptr ? pieces[turn] : hdf5::Slab{{0, 0, 0, 0}, {0, 0, 0, 0}};
      attempt([&] { collective_ ? array.write_collectively(piece, values) : array.write(piece, values); });
    }
  }
  if (failure) std::rethrow_exception(failure);
}

void ParallelFile::close() { hdf5::Handle(std::exchange(file_, H5I_INVALID_HID), "close a file").close(); }

}  // namespace cttk
