// What the summary says of a solved slice, and the warnings that follow from it. All are collective.
#pragma once

#include "drivers/diagnostics/slice.hpp"
#include "drivers/run/summary.hpp"
#include "drivers/systems/state.hpp"

namespace cttk {

// What needs the unknowns.
void measure_state(const State& state, Summary& summary);

// What needs the matter as it is stored. `errors` takes the constraints' local errors. Throws NoSolution if
// they are not finite.
void measure_slice(const RunFile& run, Slice& slice, const MeshField<double>& errors, Summary& summary);

void warn_of_poor_slice(const Slice& slice, const Summary& summary, Report& report);

}  // namespace cttk
