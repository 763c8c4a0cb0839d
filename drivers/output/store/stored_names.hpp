// The names of fields in a solution file that have several components.
#pragma once

#include <string>
#include <vector>

namespace cttk {

inline std::vector<std::string> abar_names() { return {"Axx", "Axy", "Axz", "Ayy", "Ayz", "Azz"}; }

inline std::vector<std::string> metric_names() { return {"hxx", "hxy", "hxz", "hyy", "hyz", "hzz"}; }

inline std::vector<std::string> matter_names(const std::string& suffix = "") {
  return {"rho" + suffix, "Sx" + suffix, "Sy" + suffix, "Sz" + suffix};
}

// Those that a minimal file may leave to its reader.
inline std::vector<std::string> derivable_names() {
  std::vector<std::string> names = abar_names();
  for (const std::string& name : matter_names()) names.push_back(name);
  return names;
}

}  // namespace cttk
