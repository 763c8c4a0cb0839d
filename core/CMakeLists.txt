# Without Kokkos, so that the store can use it.
cttk_library(cttk_parallel SOURCES parallel/communicator.cpp parallel/launcher.cpp LINK MPI::MPI_CXX)

cttk_library(cttk_core UNITY
  SOURCES
    field/device_array.cpp
    field/host_mirror.cpp
    field/point_values.cpp
    field/reductions.cpp
    halo/boundary_plan.cpp
    halo/copy_plan.cpp
    halo/ghost_filler.cpp
    halo/interface_plan.cpp
    iteration/anderson.cpp
    iteration/broyden.cpp
    iteration/dense.cpp
    iteration/outer_iteration.cpp
    mesh/batch.cpp
    mesh/block_size.cpp
    mesh/folding.cpp
    mesh/layout.cpp
    mesh/mesh.cpp
    mesh/refinement.cpp
    multigrid/coarsening.cpp
    multigrid/direct_solver.cpp
    multigrid/multigrid.cpp
    parallel/backend.cpp
    parallel/runtime.cpp
  LINK cttk_kernels cttk_parallel LAPACK::LAPACK fmt::fmt)
