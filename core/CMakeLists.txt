cttk_library(cttk_core UNITY
  SOURCES
    field/device_array.cpp
    field/host_mirror.cpp
    field/reductions.cpp
    halo/boundary_plan.cpp
    halo/copy_plan.cpp
    halo/ghost_filler.cpp
    halo/interface_plan.cpp
    iteration/anderson.cpp
    iteration/broyden.cpp
    iteration/dense.cpp
    mesh/block_size.cpp
    mesh/layout.cpp
    mesh/mesh.cpp
    mesh/refinement.cpp
    multigrid/coarsening.cpp
    multigrid/direct_solver.cpp
    multigrid/multigrid.cpp
    multigrid/poisson.cpp
    parallel/communicator.cpp
    parallel/runtime.cpp
  LINK cttk_kernels MPI::MPI_CXX LAPACK::LAPACK fmt::fmt)
