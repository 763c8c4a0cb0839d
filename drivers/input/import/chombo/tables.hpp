// Each function takes its keys from the file, and returns tables of the run file.
#pragma once

#include <filesystem>

#include "core/mesh/domain.hpp"
#include "drivers/input/import/chombo/dialect.hpp"

namespace cttk::grtresna {

// The origin is on a reflective face, or else in the middle.
Domain read_box(ChomboParameters& file, Dialect dialect);

std::string domain_table(ChomboParameters& file, Dialect dialect, const Domain& box);
std::string mesh_table(ChomboParameters& file);

// `hole` is "bh1" or "bh2". Empty if it has no mass.
std::string puncture_table(ChomboParameters& file, Dialect dialect, const std::string& hole);

// [parameters] and [matter]. Call this last: it takes every key that is left.
std::string matter_tables(ChomboParameters& file, Dialect dialect, const Domain& box, bool has_holes,
                          const std::filesystem::path& folder);

}  // namespace cttk::grtresna
