#pragma once

#include "core/mesh/layout.hpp"
#include "core/parallel/communicator.hpp"
#include "drivers/input/run_file.hpp"

namespace cttk {

// Finds where refined levels follow the matter. A block scores by how far any profile departs there from its
// median over the box, relative to that profile's greatest departure. Each level takes the best blocks within
// the level before, up to as many cells as level 0 has. Matter that fills the box, like a wave, is not
// followed.
class SourceTracker {
 public:
  SourceTracker(const RunFile& run, Communicator comm);

  bool follows_any() const { return !sources_.empty(); }

  // Call for levels 1, 2, ... in turn, with each one's lattice. Collective.
  std::vector<Int3> next_level(const Layout& lattice);

 private:
  struct Source {
    std::shared_ptr<const Profile> profile;
    double background;
  };

  std::vector<double> scores(const Layout& candidates) const;

  Communicator comm_;
  std::vector<Source> sources_;
  double cell_budget_ = 0;
  std::optional<Layout> chosen_;
};

}  // namespace cttk
