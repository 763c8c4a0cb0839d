cttk_library(cttk_kernels
  SOURCES
    halo/boundary.cpp
    halo/box_copy.cpp
    halo/interface.cpp
    multigrid/smoother.cpp
    multigrid/transfers.cpp
    physics/abar.cpp
    physics/constraints.cpp
    physics/hamiltonian.cpp
    physics/matter.cpp
    physics/momentum.cpp
    physics/punctures.cpp
    vector/anderson_kernels.cpp
    vector/pointwise.cpp
  LINK cttk_kokkos)
