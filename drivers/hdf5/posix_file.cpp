#include "drivers/hdf5/posix_file.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/statvfs.h>
#include <sys/uio.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <system_error>
#include <utility>
#include <vector>

namespace cttk {
namespace {

// Going past the limit raises SIGXFSZ, which would end the process without a word.
bool within_size_limit(std::uint64_t bytes) {
  rlimit limit{};
  return getrlimit(RLIMIT_FSIZE, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY || bytes <= limit.rlim_cur;
}

bool has_room(int descriptor, std::uint64_t bytes) {
  struct statvfs disk {};
  if (fstatvfs(descriptor, &disk) != 0 || disk.f_blocks == 0 || disk.f_frsize == 0) return true;
  return bytes / disk.f_frsize <= disk.f_bfree;
}

}  // namespace

PosixFile::PosixFile(const std::filesystem::path& path, int flags)
    : path_(path), descriptor_(::open(path.c_str(), flags | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0)
    throw std::system_error(errno, std::generic_category(), "cannot open " + path.string());
}

PosixFile::~PosixFile() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

void PosixFile::fail(int code, const std::string& detail) const {
  throw std::system_error(code, std::generic_category(), "cannot write " + path_.string() + detail);
}

void PosixFile::reserve(std::uint64_t bytes) {
  const std::string size = " (" + std::to_string(bytes / 1000000 + 1) + " MB)";
  if (!within_size_limit(bytes)) fail(EFBIG, size);
  if (!has_room(descriptor_, bytes)) fail(ENOSPC, size);
#ifdef __linux__
  // Not posix_fallocate, which falls back on writing to every page.
  int status = 0;
  do {
    status = fallocate(descriptor_, 0, 0, static_cast<off_t>(bytes));
  } while (status != 0 && errno == EINTR);
  if (status == 0) return;
  if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG) fail(errno, size);
#endif
  if (ftruncate(descriptor_, static_cast<off_t>(bytes)) != 0) fail(errno, size);
}

void PosixFile::write(std::uint64_t offset, const void* data, std::size_t bytes) {
  write(offset, data, bytes, bytes, 1);
}

void PosixFile::write(std::uint64_t offset, const void* data, std::size_t bytes, std::size_t stride,
                      std::size_t count) {
  const std::size_t total = bytes * count;
  if (total > 0 && !within_size_limit(offset + total)) fail(EFBIG);
  if (stride == bytes) bytes = total;
  std::vector<iovec> pieces;
  for (std::size_t done = 0; done < total;) {
    pieces.clear();
    for (std::size_t next = done; next < total && pieces.size() < IOV_MAX; next += pieces.back().iov_len) {
      const char* start = static_cast<const char*>(data) + next / bytes * stride + next % bytes;
      pieces.push_back({const_cast<char*>(start), bytes - next % bytes});
    }
    const ssize_t written = pwritev(descriptor_, pieces.data(), static_cast<int>(pieces.size()),
                                    static_cast<off_t>(offset + done));
    if (written < 0 && errno == EINTR) continue;
    if (written <= 0) fail(written < 0 ? errno : ENOSPC);
    done += written;
  }
}

void PosixFile::sync() {
  int status = 0;
  do {
    status = fsync(descriptor_);
  } while (status != 0 && errno == EINTR);
  // Some file systems cannot, above all for a folder.
  if (status != 0 && errno != EINVAL && errno != ENOTSUP && errno != ENOSYS) fail(errno);
}

void PosixFile::close() {
  if (::close(std::exchange(descriptor_, -1)) != 0) fail(errno);
}

}  // namespace cttk
