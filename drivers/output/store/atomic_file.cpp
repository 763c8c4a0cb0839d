#include "drivers/output/store/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <charconv>
#include <csignal>
#include <system_error>
#include <utility>

#include "core/parallel/errors.hpp"
#include "drivers/hdf5/posix_file.hpp"

namespace cttk {
namespace {

namespace fs = std::filesystem;

std::string host_name() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  std::replace(name.begin(), name.end(), '/', '_');
  return name.data();
}

// HOST-PID-COUNT. The count has a fixed width, so that a path which is short enough once always is.
std::string new_suffix() {
  static std::atomic<unsigned> count{0};
  return fmt::format("{}-{}-{:04}", host_name(), getpid(), count++ % 10000);
}

// The process that made a suffix, if it did so on this host; else zero.
pid_t local_writer(const std::string& suffix) {
  const std::string host = host_name() + '-';
  if (suffix.compare(0, host.size(), host) != 0) return 0;
  pid_t writer = 0;
  const char* end = suffix.data() + suffix.size();
  const char* rest = std::from_chars(suffix.data() + host.size(), end, writer).ptr;
  return rest == suffix.data() + suffix.rfind('-') ? writer : 0;
}

bool abandoned(const fs::path& file, const std::string& suffix) {
  if (suffix.empty() || suffix.back() < '0' || suffix.back() > '9') return false;
  if (const pid_t writer = local_writer(suffix); writer > 0) return kill(writer, 0) != 0 && errno == ESRCH;
  // Another host's process cannot be asked.
  std::error_code unknown;
  const fs::file_time_type written = fs::last_write_time(file, unknown);
  return !unknown && written < fs::file_time_type::clock::now() - std::chrono::hours(24);
}

void remove_abandoned(const fs::path& folder, const std::string& prefix) {
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(folder, ignored)) {
    const std::string name = entry.path().filename().string();
    if (name.compare(0, prefix.size(), prefix) == 0 && abandoned(entry.path(), name.substr(prefix.size())))
      fs::remove(entry.path(), ignored);
  }
}

// Leaves room for a suffix within the 255 bytes of a name, and cuts no UTF-8 character in two.
std::string shortened(const std::string& name) {
  std::size_t length = 160;
  while (length > 0 && length < name.size() && (name[length] & 0xC0) == 0x80) --length;
  return name.substr(0, length);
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

  const std::string prefix = shortened(target_.filename().string()) + ".partial-";
  remove_abandoned(folder, prefix);
  temporary_ = folder / (prefix + new_suffix());
}

PendingFile::~PendingFile() {
  std::error_code ignored;
  if (!temporary_.empty()) fs::remove(temporary_, ignored);
}

void PendingFile::write(const std::string& text) const {
  PosixFile file(temporary_, O_WRONLY | O_CREAT | O_TRUNC);
  file.write(0, text.data(), text.size());
  file.close();
}

bool PendingFile::will_sync(Sync sync) const {
  std::error_code ignored;
  return sync == Sync::always || fs::exists(target_, ignored);
}

void PendingFile::commit(Sync sync) {
  const bool syncs = will_sync(sync);
  if (syncs) PosixFile(temporary_, O_WRONLY).sync();
  std::error_code error;
  fs::rename(temporary_, target_, error);
  if (error) throw std::system_error(error, "cannot write " + target_.string());
  const fs::path folder = std::exchange(temporary_, {}).parent_path();
  if (syncs && access(folder.c_str(), R_OK) == 0) PosixFile(folder, O_RDONLY).sync();
}

void write_text_atomically(const fs::path& path, const std::string& text) {
  PendingFile pending(path);
  pending.write(text);
  pending.commit();
}

}  // namespace cttk
