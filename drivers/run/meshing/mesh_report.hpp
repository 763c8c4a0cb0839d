#pragma once

#include "core/mesh/layout.hpp"
#include "drivers/free_data/report.hpp"
#include "drivers/run/summary.hpp"

namespace cttk {

void warn_of_slow_direct_solve(const Domain& domain, Report& report);

// The cells across a puncture's core, whose width is bare_mass^2 / mass; and how to make them four.
double core_cells(const Domain& finest, const PunctureReport& puncture);
std::string refinement_advice(const Domain& finest, int levels, double cells);

void warn_of_unresolved_punctures(const std::vector<Layout>& levels,
                                  const std::vector<PunctureReport>& punctures, Report& report);

// A table of the levels.
std::string describe_mesh(const std::vector<Layout>& levels);

}  // namespace cttk
