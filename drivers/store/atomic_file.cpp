#include "drivers/store/atomic_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <csignal>
#include <system_error>

#include "core/parallel/errors.hpp"
#include "drivers/hdf5/posix_file.hpp"

namespace cttk {
namespace {

namespace fs = std::filesystem;

// Temporary names end in their writer's process number.
void remove_abandoned(const fs::path& folder, const std::string& prefix) {
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(folder, ignored)) {
    const std::string name = entry.path().filename().string();
    if (name.compare(0, prefix.size(), prefix) != 0) continue;
    pid_t writer = 0;
    const char* end = name.data() + name.size();
    if (std::from_chars(name.data() + prefix.size(), end, writer).ptr != end || writer <= 0) continue;
    if (kill(writer, 0) != 0 && errno == ESRCH) fs::remove(entry.path(), ignored);
  }
}

}  // namespace

PendingFile::PendingFile(fs::path target) : target_(std::move(target)) {
  std::error_code error;
  if (!target_.has_filename() || (fs::exists(target_, error) && !fs::is_regular_file(target_, error))) {
    throw BadInput("cannot write " + target_.string() + ": it is a folder or a device, not a file");
  }
  const fs::path folder = target_.has_parent_path() ? target_.parent_path() : ".";
  fs::create_directories(folder, error);
  if (error) throw BadInput("cannot make the folder " + folder.string() + ": " + error.message());
  if (access(folder.c_str(), W_OK) != 0) {
    throw BadInput("cannot write in " + folder.string() + ": " + std::generic_category().message(errno));
  }

  const std::string prefix = target_.filename().string() + ".partial-";
  remove_abandoned(folder, prefix);
  temporary_ = folder / (prefix + std::to_string(getpid()));
}

PendingFile::~PendingFile() {
  std::error_code ignored;
  if (!temporary_.empty()) fs::remove(temporary_, ignored);
}

void PendingFile::commit() {
  std::error_code error;
  fs::rename(temporary_, target_, error);
  if (error) throw std::system_error(error, "cannot write " + target_.string());
  temporary_.clear();
}

void write_text_atomically(const fs::path& path, const std::string& text) {
  PendingFile pending(path);
  PosixFile file(pending.path(), O_WRONLY | O_CREAT | O_TRUNC);
  file.write(0, text.data(), text.size());
  file.close();
  pending.commit();
}

}  // namespace cttk
