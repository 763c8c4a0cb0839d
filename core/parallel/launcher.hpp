// What the environment says of the launcher that started this process, such as mpirun or srun.
#pragma once

namespace cttk {

bool started_by_mpi_launcher();

// Call it before MPI starts. Without a launcher, it spares Open MPI the work that only several ranks need.
void hasten_start_of_lone_rank();

// Throws BadInput if the launcher started several tasks, but MPI left each on its own.
void require_tasks_joined(int ranks);

}  // namespace cttk
