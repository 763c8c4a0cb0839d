// Whether the mesh resolves what was sampled on it.
#pragma once

#include "core/mesh/mesh.hpp"
#include "drivers/free_data/report.hpp"
#include "drivers/input/profiles/profile.hpp"

namespace cttk {

// `field` has a component for each input, and filled ghosts. All are judged on one scale. Collective.
void warn_if_unresolved(const Mesh& mesh, const MeshField<double>& field, const std::vector<Input>& inputs,
                        Report& report);

}  // namespace cttk
