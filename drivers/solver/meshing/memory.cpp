#include "drivers/solver/meshing/memory.hpp"

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <limits>

#include "core/parallel/errors.hpp"
#include "core/parallel/runtime.hpp"
#include "kernels/vector/anderson_kernels.hpp"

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

double address_space_left() {
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return unlimited;
  const double used = 1024 * number_in("/proc/self/status", "VmSize:");
  return static_cast<double>(limit.rlim_cur) - (used == unlimited ? 0 : used);
}

}  // namespace

double bytes_per_cell(const RunFile& run, const Int3& block_size) {
  const auto with_ghosts = [&](int ghosts) {
    double ratio = 1;
    for (int axis = 0; axis < 3; ++axis) ratio *= 1 + 2.0 * ghosts / block_size[axis];
    return ratio;
  };
  const double solver = with_ghosts(run.solver.order / 2);
  const double stored = with_ghosts(run.solver.order / 2 + 1);
  const MatterInput& matter = run.matter;
  const bool solves_psi = run.solver.method != Method::cttk;
  const bool solves_W = !solves_psi || !matter.vacuum();
  const int unknowns = (solves_psi ? 1 : 0) + (solves_W ? (run.solver.ansatz == Ansatz::direct ? 3 : 4) : 0);

  // In doubles.
  const double always = unknowns * solver + (solves_W ? solver + 5 : 0) + (matter.fluid ? 3 : 0) +
                        2 * static_cast<double>(matter.scalars.size()) * stored +
                        (run.punctures.empty() ? 0 : 7) +
                        (run.solver.conformal_factor.profile->constant() ? 0 : 1 + stored);
  const double iterating =
      0.5 * unknowns * ((anderson_depth + 1) * with_ghosts(1) + anderson_depth + 1.5) + (solves_psi ? 2 : 0);
  const double writing = (solves_W ? 9 : 2) * stored + (solves_W ? 4 : 2);
  return 1.05 * sizeof(double) * (always + std::max(iterating, writing));
}

double bytes_needed(const RunFile& run, const std::vector<Layout>& levels, int rank) {
  double bytes = 0;
  for (const Layout& level : levels)
    bytes += bytes_per_cell(run, level.block_size()) * static_cast<double>(volume(level.block_size())) *
             (rank < 0 ? level.blocks() : level.blocks_of(rank));
  return bytes;
}

double available_host_memory() {
  const double physical =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  return std::min({physical, 1024 * number_in("/proc/meminfo", "MemAvailable:"), control_group_limit()});
}

void require_memory(const RunFile& run, const std::vector<Layout>& levels, const Communicator& comm) {
  const double mine = bytes_needed(run, levels, comm.rank());
  const double on_node = comm.sum_on_node(mine);
  const auto require = [&](double needed, double available, const char* where) {
    if (needed > available)
      throw BadInput(
          fmt::format("not enough memory: this mesh needs about {} {}, and {} is available. Use fewer "
                      "domain.cells or mesh.levels, or more nodes",
                      bytes_text(needed), where, bytes_text(available)));
  };
  comm.agree([&] {
    if (const std::optional<double> device = available_device_memory())
      return require(mine, *device, "on a device");
    require(on_node, available_host_memory(), "on a node");
    require(mine, address_space_left(), "in a process, whose address space is limited");
  });
}

double peak_resident_bytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return 1024 * static_cast<double>(usage.ru_maxrss);
}

std::string bytes_text(double bytes) {
  return bytes < 1e9 ? fmt::format("{:.0f} MB", std::max(1.0, bytes / 1e6))
                     : fmt::format("{:.1f} GB", bytes / 1e9);
}

}  // namespace cttk
