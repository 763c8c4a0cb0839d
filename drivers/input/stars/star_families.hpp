#pragma once

#include <filesystem>

#include "drivers/free_data/stars/equilibrium/family.hpp"

namespace cttk {

struct ListedFamily {
  std::size_t star;  // the first [[star]] of this matter, from 0
  bool boson;
  std::vector<FamilyMember> members;
};

struct StarFamilies {
  std::vector<ListedFamily> families;
  std::vector<std::string> warnings;
};

// The family of each kind of star in a run file, which needs no more than the stars' matter. Throws BadInput.
StarFamilies read_star_families(const std::filesystem::path& path, const std::vector<std::string>& overrides);

std::string families_csv(const std::vector<ListedFamily>& families);

}  // namespace cttk
