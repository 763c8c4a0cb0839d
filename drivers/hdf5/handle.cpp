#include "drivers/hdf5/handle.hpp"

namespace cttk::hdf5 {
namespace {

// One for the process, as HDF5's own state is.
std::recursive_mutex& library_mutex() {
  static std::recursive_mutex mutex;
  return mutex;
}

herr_t keep_innermost(unsigned depth, const H5E_error2_t* error, void* reason) {
  if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(reason) = error->desc;
  return 0;
}

// HDF5 buries the system's message in several lines of diagnostics.
std::string shortened(const std::string& reason) {
  const std::string marker = "error message = '";
  const auto found = reason.find(marker);
  if (found == std::string::npos) return reason.substr(0, reason.find('\n'));
  const auto start = found + marker.size();
  return reason.substr(start, reason.find('\'', start) - start);
}

}  // namespace

Lock::Lock() : guard_(library_mutex()) {
  unsigned current_interface = 0;
  H5Eauto_is_v2(H5E_DEFAULT, &current_interface);
  // A printer set through HDF5's old interface could not be put back.
  silenced_ = current_interface != 0 && H5Eget_auto2(H5E_DEFAULT, &printer_, &printer_data_) >= 0;
  if (silenced_) H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

Lock::~Lock() {
  if (silenced_) H5Eset_auto2(H5E_DEFAULT, printer_, printer_data_);
}

void fail(const std::string& action) {
  std::string reason;
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_innermost, &reason);
  throw Error("cannot " + action + (reason.empty() ? "" : ": " + shortened(reason)));
}

Handle::~Handle() {
  if (!valid()) return;
  const Lock lock;
  H5Idec_ref(id_);
}

void Handle::close() {
  if (!valid()) return;
  const Lock lock;
  checked(H5Idec_ref(std::exchange(id_, H5I_INVALID_HID)), "finish writing");
}

}  // namespace cttk::hdf5
