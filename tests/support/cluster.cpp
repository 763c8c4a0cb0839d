#include "tests/support/cluster.hpp"

#include <fcntl.h>
#include <mpi.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdarg>

namespace {

bool node_for_each_rank = false;
thread_local bool mounted_read_only = false;
thread_local std::vector<std::filesystem::path> synced;
thread_local cttk::test::FileCalls calls;

}  // namespace

extern "C" int MPI_Comm_split_type(MPI_Comm comm, int type, int key, MPI_Info info, MPI_Comm* part) {
  return node_for_each_rank ? PMPI_Comm_dup(MPI_COMM_SELF, part)
                            : PMPI_Comm_split_type(comm, type, key, info, part);
}

extern "C" int open(const char* path, int flags, ...) {
  if (mounted_read_only && (flags & O_ACCMODE) != O_RDONLY) {
    errno = EROFS;
    return -1;
  }
  const bool has_mode = (flags & O_CREAT) != 0 || (flags & O_TMPFILE) == O_TMPFILE;
  va_list rest;
  va_start(rest, flags);
  const mode_t mode = has_mode ? va_arg(rest, mode_t) : 0;
  va_end(rest);
  return openat(AT_FDCWD, path, flags, mode);
}

extern "C" int fsync(int descriptor) {
  std::error_code ignored;
  synced.push_back(std::filesystem::read_symlink("/proc/self/fd/" + std::to_string(descriptor), ignored));
  return static_cast<int>(syscall(SYS_fsync, descriptor));
}

extern "C" int MPI_File_open(MPI_Comm comm, const char* name, int mode, MPI_Info info, MPI_File* file) {
  if ((mode & MPI_MODE_CREATE) == 0) {
    ++calls.mpi_opens;
  } else if (info != MPI_INFO_NULL) {
    std::array<char, 32> value{};
    int found = 0;
    MPI_Info_get(info, "striping_factor", value.size() - 1, value.data(), &found);
    calls.striping_factor = value.data();
  }
  return PMPI_File_open(comm, name, mode, info, file);
}

extern "C" int MPI_File_read_at(MPI_File file, MPI_Offset offset, void* data, int count, MPI_Datatype type,
                                MPI_Status* status) {
  ++calls.mpi_reads;
  return PMPI_File_read_at(file, offset, data, count, type, status);
}

extern "C" int MPI_File_write_at(MPI_File file, MPI_Offset offset, const void* data, int count,
                                 MPI_Datatype type, MPI_Status* status) {
  ++calls.independent_writes;
  return PMPI_File_write_at(file, offset, data, count, type, status);
}

extern "C" int MPI_File_write_at_all(MPI_File file, MPI_Offset offset, const void* data, int count,
                                     MPI_Datatype type, MPI_Status* status) {
  ++calls.collective_writes;
  return PMPI_File_write_at_all(file, offset, data, count, type, status);
}

extern "C" ssize_t pwritev(int descriptor, const iovec* pieces, int count, off_t offset) {
  ++calls.posix_writes;
  return pwritev2(descriptor, pieces, count, offset, 0);
}

namespace cttk::test {

FileCalls file_calls_of(const std::function<void()>& action) {
  calls = {};
  action();
  return calls;
}

NodeForEachRank::NodeForEachRank() { node_for_each_rank = true; }
NodeForEachRank::~NodeForEachRank() { node_for_each_rank = false; }

ReadOnlyMounts::ReadOnlyMounts() { mounted_read_only = true; }
ReadOnlyMounts::~ReadOnlyMounts() { mounted_read_only = false; }

std::vector<std::filesystem::path> synced_by(const std::function<void()>& action) {
  synced.clear();
  action();
  return synced;
}

}  // namespace cttk::test
