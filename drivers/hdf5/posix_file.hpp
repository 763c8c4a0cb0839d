#pragma once

#include <cstdint>
#include <filesystem>

namespace cttk {

// A file descriptor, for what HDF5 and the standard streams do not offer. Failures are std::system_error.
class PosixFile {
 public:
  // The flags are those of open(2).
  PosixFile(const std::filesystem::path& path, int flags);
  ~PosixFile();
  PosixFile(const PosixFile&) = delete;
  PosixFile& operator=(const PosixFile&) = delete;

  int descriptor() const { return descriptor_; }

  // Gives the file this size, and the disk space for it where the file system can promise that.
  void reserve(std::uint64_t bytes);
  void write(std::uint64_t offset, const void* data, std::size_t bytes);

  // Joins `count` pieces of `bytes` each, which lie `stride` bytes apart in memory.
  void write(std::uint64_t offset, const void* data, std::size_t bytes, std::size_t stride,
             std::size_t count);

  // Waits until what this node has written is on the disk.
  void sync();

  // Network file systems may report a failed write only here.
  void close();

 private:
  [[noreturn]] void fail(int code, const std::string& detail = {}) const;

  std::filesystem::path path_;
  int descriptor_;
};

}  // namespace cttk
