#pragma once

#include "drivers/diagnostics/slice.hpp"
#include "drivers/run/files/field_writer.hpp"

namespace cttk {

SolutionHeader solution_header(const State& state);

// A solution file with nothing but the metric and the curvature. Collective.
void write_geometry_alone(const State& state, const std::filesystem::path& path);

// Writes all but the constraint errors, and returns what was written as a slice. It takes over the state's
// matter and frees its unknowns as it goes, which keeps the peak memory that of the iteration. Collective.
Slice write_slice(State& state, FieldWriter& writer);

}  // namespace cttk
