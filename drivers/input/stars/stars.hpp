// The [[star]] tables. They become ordinary profiles and refined regions, so the solver has no path for
// stars.
#pragma once

#include "drivers/free_data/stars/superposition.hpp"
#include "drivers/input/sections/sections.hpp"

namespace cttk::input {

constexpr std::size_t max_stars = 64;

struct ListedStar {
  Section table;
  PlacedStar star;
};

class StarTables {
 public:
  // Call it before the other tables are read: it fills in the defaults that stars change.
  explicit StarTables(const Section& root);

  bool empty() const { return tables_.empty(); }

  // Call it after them.
  void add_to(RunFile& run, const Box& box) const;

 private:
  Section root_;
  std::vector<Section> tables_;
  bool levels_given_ = false;
};

// The isolated stars and their places; a table with a mistake is left out.
std::vector<ListedStar> find_stars(const std::vector<Section>& tables, const MatterInput& matter);

// Those in the box, then their images in the reflective faces.
std::vector<ListedStar> stars_with_images(std::vector<ListedStar> listed, const Domain& box);

void check_clearances(const std::vector<ListedStar>& stars, const std::vector<DistantHole>& holes,
                      const Domain& box);
void add_star_profiles(Superposition stars, const std::string& origin, RunFile& run);
void refine_about_stars(const std::vector<ListedStar>& stars, bool levels_given, RunFile& run);

}  // namespace cttk::input
