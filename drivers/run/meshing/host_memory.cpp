#include "drivers/run/meshing/host_memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <limits>

namespace cttk {
namespace {

constexpr double unlimited = std::numeric_limits<double>::infinity();

// The number after `key` in a file of the kernel's; with no key, its first word.
double number_in(const std::filesystem::path& path, const std::string& key = "") {
  std::ifstream file(path);
  for (std::string word; !key.empty() && file >> word && word != key;) continue;
  long long number = 0;
  return file >> number ? static_cast<double>(number) : unlimited;
}

// Batch systems and containers set these. Page cache counts towards a group's use, but gives way, so only the
// limits are read.
double control_group_limit() {
  double limit = unlimited;
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool unified = line.rfind("0::", 0) == 0;
    if (!unified && line.find(":memory:") == std::string::npos) continue;
    for (std::filesystem::path group = line.substr(line.rfind(':') + 1);; group = group.parent_path()) {
      limit = std::min(limit, unified ? number_in("/sys/fs/cgroup" / group.relative_path() / "memory.max")
                                      : number_in("/sys/fs/cgroup/memory" / group.relative_path() /
                                                  "memory.limit_in_bytes"));
      if (!group.has_relative_path()) break;
    }
  }
  return limit;
}

}  // namespace

double available_host_memory() {
  const double physical =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  return std::min({physical, 1024 * number_in("/proc/meminfo", "MemAvailable:"), control_group_limit()});
}

double address_space_left() {
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return unlimited;
  const double used = 1024 * number_in("/proc/self/status", "VmSize:");
  return static_cast<double>(limit.rlim_cur) - (used == unlimited ? 0 : used);
}

double peak_resident_bytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
  return static_cast<double>(usage.ru_maxrss);
#else
  return 1024 * static_cast<double>(usage.ru_maxrss);
#endif
}

}  // namespace cttk
