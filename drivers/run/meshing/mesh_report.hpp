// What the user is told of a mesh.
#pragma once

#include "core/mesh/layout.hpp"
#include "drivers/free_data/report.hpp"
#include "drivers/run/summary.hpp"

namespace cttk {

void warn_of_slow_direct_solve(const Domain& domain, Report& report);

void warn_of_unresolved_punctures(const Domain& finest, const std::vector<PunctureReport>& punctures,
                                  Report& report);

std::string describe_mesh(const std::vector<Layout>& levels);

}  // namespace cttk
