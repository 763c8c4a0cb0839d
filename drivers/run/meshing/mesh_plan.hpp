#pragma once

#include "core/mesh/layout.hpp"
#include "core/parallel/communicator.hpp"
#include "drivers/free_data/report.hpp"
#include "drivers/input/run_file.hpp"

namespace cttk {

// Where the far field is centred: on the punctures if there are any, else on the box; always on mirror
// planes.
Real3 far_field_centre(const RunFile& run);

// A level that covers a domain, in blocks that suit the ranks and their threads. Collective.
Layout covering_level(const RunFile& run, const Domain& domain, const Communicator& comm);

// The levels of a run. Refined ones do not depend on the number of ranks, and keep their extent in space when
// the cells are doubled. Throws BadInput before listing more blocks than any machine could hold. Collective.
std::vector<Layout> plan_mesh(const RunFile& run, const Communicator& comm, Report& report);

// The threads of all ranks, among which level 0's blocks are shared. Collective.
int workers_of(const Communicator& comm);

}  // namespace cttk
