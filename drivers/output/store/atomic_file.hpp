// Results appear under their names whole or not at all.
#pragma once

#include <filesystem>
#include <string>

namespace cttk {

// Whether to wait for the disk. That is slow, so it is done only where a crash could lose an earlier result.
enum class Sync { if_replacing, always };

// A temporary name beside `target`. Whatever was written there is removed unless commit() is reached.
class PendingFile {
 public:
  // Makes missing folders, and clears away what killed processes left for the same target.
  explicit PendingFile(std::filesystem::path target);
  ~PendingFile();
  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;

  const std::filesystem::path& path() const { return temporary_; }
  void write(const std::string& text) const;
  bool will_sync(Sync sync) const;
  void commit(Sync sync = Sync::if_replacing);

 private:
  std::filesystem::path target_;
  std::filesystem::path temporary_;
};

void write_text_atomically(const std::filesystem::path& path, const std::string& text);

}  // namespace cttk
