// What the environment says of the launcher that started this process, such as mpirun or srun.
#pragma once

namespace cttk {

bool started_by_mpi_launcher();

// Call it before MPI starts. It spares Open MPI the work that only several ranks, or several nodes, need.
void hasten_start_of_mpi(bool data_on_host);

// Throws BadInput if the launcher started several tasks, but MPI left each on its own.
void require_tasks_joined(int ranks);

}  // namespace cttk
