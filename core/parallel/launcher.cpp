#include "core/parallel/launcher.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <initializer_list>
#include <string>

#include "core/parallel/errors.hpp"

namespace cttk {
namespace {

// The first of these variables that is set, or null.
const char* first_set(std::initializer_list<const char*> names) {
  const auto* const found =
      std::find_if(names.begin(), names.end(), [](const char* name) { return std::getenv(name) != nullptr; });
  return found == names.end() ? nullptr : *found;
}

// MPI's own launchers come first: `mpirun -n 1` may run inside a batch system's step of many tasks.
const char* task_count_variable() {
  return first_set({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE", "JSM_NAMESPACE_SIZE",
                    "PALS_LOCAL_SIZE", "FLUX_JOB_SIZE", "SLURM_STEP_NUM_TASKS"});
}

long number_in(const char* variable) {
  const char* text = variable == nullptr ? nullptr : std::getenv(variable);
  return text == nullptr ? 0 : std::strtol(text, nullptr, 10);
}

bool user_chose_open_mpis_network() {
  if (first_set({"OMPI_MCA_pml", "OMPI_MCA_mtl", "OMPI_MCA_btl", "OMPI_MCA_mca_base_param_files",
                 "OMPI_MCA_mca_param_files"}) != nullptr)
    return true;
  const char* home = std::getenv("HOME");
  return home != nullptr && access((home + std::string("/.openmpi/mca-params.conf")).c_str(), F_OK) == 0;
}

}  // namespace

bool started_by_mpi_launcher() {
  return first_set({"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK", "PALS_RANKID"}) != nullptr;
}

void hasten_start_of_mpi(bool data_on_host) {
  const bool alone = !started_by_mpi_launcher();
  if (alone) {
    // Open MPI would start a daemon that takes longer than a small solve. Without it, all runs on a machine
    // share one session folder, which each removes from under the others.
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
  }
  // Device memory may need another layer even within a node.
  const long ranks = number_in("OMPI_COMM_WORLD_SIZE");
  const bool needs_no_network =
      alone ? number_in(task_count_variable()) <= 1
            : data_on_host && ranks > 0 && ranks == number_in("OMPI_COMM_WORLD_LOCAL_SIZE");
  if (!needs_no_network || user_chose_open_mpis_network()) return;
  // Its other messaging layers spend 0.2 s looking for a network, and hwloc 0.02 s listing devices.
  setenv("OMPI_MCA_pml", "ob1", 0);
  if (!alone || !data_on_host) return;
  setenv("HWLOC_COMPONENTS", "-linuxio,-pci", 0);
  setenv("HWLOC_PLUGINS_BLACKLIST", "hwloc_gl,hwloc_opencl,hwloc_pci,hwloc_xml_libxml", 0);
}

void require_tasks_joined(int ranks) {
  const char* variable = task_count_variable();
  const long tasks = number_in(variable);
  if (ranks > 1 || tasks <= 1 || number_in("CTTK_TASK_FARM") == 1) return;
  std::string cure = "Use the mpirun of the MPI that cttk was built with";
  if (first_set({"SLURM_STEP_NUM_TASKS"}) != nullptr)
    cure += ", or give srun that MPI's interface: srun --mpi=pmix for Open MPI (srun --mpi=list shows them)";
  throw BadInput("the launcher started " + std::to_string(tasks) + " tasks (" + variable +
                 "), but MPI sees one rank, so each task would solve alone and write the same files. " +
                 cure + ". If the tasks are meant to be separate runs, set CTTK_TASK_FARM=1");
}

}  // namespace cttk
