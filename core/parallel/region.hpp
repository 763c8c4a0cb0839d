#pragma once

#include <Kokkos_Core.hpp>
#include <string>

namespace cttk {

// A named stretch of the program in a Kokkos Tools profile.
class Region {
 public:
  explicit Region(const std::string& name) { Kokkos::Profiling::pushRegion(name); }
  Region(const std::string& name, std::size_t number) : Region(name + "_" + std::to_string(number)) {}
  Region(const Region&) = delete;
  Region& operator=(const Region&) = delete;
  ~Region() { Kokkos::Profiling::popRegion(); }
};

}  // namespace cttk
