#pragma once

#include <sys/mman.h>
#include <sys/stat.h>

#include <cstddef>
#include <cstdint>

namespace cttk {

// A whole file as read-only memory. It is empty where the system refuses to map it.
class MappedFile {
 public:
  explicit MappedFile(int descriptor) {
    struct stat status {};
    if (fstat(descriptor, &status) != 0) return;
    void* address = mmap(nullptr, status.st_size, PROT_READ, MAP_SHARED, descriptor, 0);
    if (address == MAP_FAILED) return;
    address_ = address;
    size_ = status.st_size;
  }
  ~MappedFile() {
    if (size_ > 0) munmap(address_, size_);
  }
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;

  // Null unless that many aligned doubles lie there.
  const double* doubles(std::uint64_t offset, std::size_t count) const {
    if (offset % sizeof(double) != 0 || offset >= size_ || count > (size_ - offset) / sizeof(double))
      return nullptr;
    return static_cast<const double*>(address_) + offset / sizeof(double);
  }

  void release_pages() const {
    if (size_ > 0) madvise(address_, size_, MADV_DONTNEED);
  }

 private:
  void* address_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace cttk
