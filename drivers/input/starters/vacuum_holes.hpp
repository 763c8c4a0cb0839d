// The run file for one or two holes in vacuum, with a mesh chosen for them.
#pragma once

#include <string>
#include <vector>

#include "kernels/base/vec3.hpp"

namespace cttk {

enum class MassKind { bare, puncture, horizon };

struct VacuumHole {
  Real3 position{};
  double mass = 0;
  MassKind kind = MassKind::bare;
  Real3 momentum{};
  Real3 spin{};
  std::string remark;  // on the mass
};

// [domain], [mesh], the punctures and, last, [solver]. The ADM mass is then good to 1e-6 of itself.
// Throws BadInput if that takes more levels than a mesh may have.
std::string vacuum_tables(const std::vector<VacuumHole>& holes);

}  // namespace cttk
