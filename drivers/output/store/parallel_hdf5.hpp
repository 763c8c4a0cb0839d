// How ranks on several nodes fill in a solution file that has been laid out.
#pragma once

#include "drivers/output/store/solution_writer.hpp"

namespace cttk {

// Throws BadInput for a path on which MPI-IO would abort.
void require_short_path(const std::string& path);

// Collective. It may throw on some ranks only, but not before all have closed the file.
void write_in_parallel(const Communicator& comm, const std::string& path, const std::vector<BlockRun>& runs);

}  // namespace cttk
