// A Kokkos Tools library: appends the label of each kernel, once, to the file that CTTK_KERNEL_LOG names.
#include <cstdint>
#include <cstdlib>
#include <fstream>
#include <set>
#include <string>

namespace {

void note(const std::string& label) {
  static std::set<std::string> seen;
  const char* path = std::getenv("CTTK_KERNEL_LOG");
  if (path != nullptr && seen.insert(label).second) std::ofstream(path, std::ios::app) << label + '\n';
}

}  // namespace

extern "C" {
void kokkosp_begin_parallel_for(const char* label, std::uint32_t, std::uint64_t*) { note(label); }
void kokkosp_begin_parallel_reduce(const char* label, std::uint32_t, std::uint64_t*) { note(label); }
void kokkosp_begin_parallel_scan(const char* label, std::uint32_t, std::uint64_t*) { note(label); }
}
