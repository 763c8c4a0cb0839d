#pragma once

#include "drivers/diagnostics/horizons/search.hpp"

namespace cttk::horizons {

// The list that `cttk horizons` prints. With `surfaces`, each horizon has a mesh of its points too.
std::string horizons_json(const std::vector<Horizon>& horizons, bool surfaces);

// That list under "horizons", beside "warnings".
std::string findings_json(const Findings& findings, bool surfaces);

}  // namespace cttk::horizons
