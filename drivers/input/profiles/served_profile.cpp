#include "drivers/input/profiles/served_profile.hpp"

#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <mutex>
#include <string_view>

#include "core/parallel/errors.hpp"

namespace cttk {
namespace {

class LocalSocket {
 public:
  explicit LocalSocket(std::string_view path) : descriptor_(socket(AF_UNIX, SOCK_STREAM, 0)) {
    sockaddr_un address{};
    address.sun_family = AF_UNIX;
    path.copy(address.sun_path, sizeof address.sun_path - 1);
    if (connect(descriptor_, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0) return;
    close(descriptor_);
    throw BadInput(
        "cannot reach the Python that holds this function: all ranks must run on its machine. For several "
        "nodes, give an array or a formula");
  }
  LocalSocket(const LocalSocket&) = delete;
  LocalSocket& operator=(const LocalSocket&) = delete;
  ~LocalSocket() { close(descriptor_); }

  void send_all(const void* data, std::size_t bytes) const {
    for (std::size_t done = 0; done < bytes;)
      done += moved(send(descriptor_, static_cast<const char*>(data) + done, bytes - done, MSG_NOSIGNAL));
  }

  void receive_all(void* data, std::size_t bytes) const {
    for (std::size_t done = 0; done < bytes;)
      done += moved(recv(descriptor_, static_cast<char*>(data) + done, bytes - done, 0));
  }

 private:
  static std::size_t moved(ssize_t bytes) {
    if (bytes > 0) return bytes;
    if (bytes < 0 && errno == EINTR) return 0;
    throw std::runtime_error("the Python that holds a profile's function has gone");
  }

  int descriptor_;
};

class ServedProfile final : public Profile {
 public:
  ServedProfile(std::string_view path, std::int64_t function) : socket_(path), function_(function) {}

  void fill(const PointGrid& points, double* values) const override {
    if (points.size() == 0) return;
    std::array<std::int64_t, 4> header{function_};
    for (int axis = 0; axis < 3; ++axis)
      header[axis + 1] = static_cast<std::int64_t>(points.axes[axis].size());
    const std::lock_guard<std::mutex> one_request_at_a_time(mutex_);
    socket_.send_all(header.data(), sizeof header);
    for (const std::vector<double>& axis : points.axes)
      socket_.send_all(axis.data(), axis.size() * sizeof(double));
    socket_.receive_all(values, points.size() * sizeof(double));
  }

 private:
  LocalSocket socket_;
  std::int64_t function_;
  mutable std::mutex mutex_;
};

}  // namespace

std::shared_ptr<const Profile> served_profile(std::int64_t function) {
  const char* path = std::getenv("CTTK_FUNCTION_SOCKET");
  if (path == nullptr)
    throw BadInput(
        "stands for a Python function, which exists only during its call of cttk.solve and on its machine; a "
        "formula is written as a string");
  return std::make_shared<ServedProfile>(path, function);
}

}  // namespace cttk
