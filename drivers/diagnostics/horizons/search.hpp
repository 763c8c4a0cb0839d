// Finds the apparent horizons of any slice. docs/horizons.md describes the method.
#pragma once

#include <optional>
#include <string>

#include "drivers/diagnostics/horizons/bodies.hpp"
#include "drivers/diagnostics/horizons/horizon.hpp"

namespace cttk::horizons {

struct Findings {
  std::vector<Horizon> horizons;      // the holes' own in their order, then the outermost others
  std::vector<std::string> warnings;  // where one may be missing
};

// The bodies lie in the box. The slice is asked for points through mirrors and periodic faces, but for none
// beyond an open face.
Findings find_horizons(const Slice& slice, const Domain& domain, const std::vector<Body>& bodies);

// The innermost horizon about one of the bodies, if it holds no other puncture.
std::optional<Horizon> find_own_horizon(const Slice& slice, const Domain& domain,
                                        const std::vector<Body>& bodies, const Body& hole);

}  // namespace cttk::horizons
