cttk_library(cttk_kernels
  SOURCES
    halo/boundary.cpp
    halo/box_copy.cpp
    halo/interface.cpp
    multigrid/smoother.cpp
    multigrid/tensor_smoother.cpp
    multigrid/transfers.cpp
    physics/abar.cpp
    physics/adm_densities.cpp
    physics/background_abar.cpp
    physics/background_boost.cpp
    physics/background_metric.cpp
    physics/constraints.cpp
    physics/curved_momentum.cpp
    physics/hamiltonian.cpp
    physics/matter.cpp
    physics/momentum.cpp
    physics/punctures.cpp
    vector/anderson_kernels.cpp
    vector/pointwise.cpp
  LINK cttk_kokkos)

cttk_wide_vectors(cttk_kernels)
if(CTTK_SANITIZE)
  # These checks keep every index in memory, and would make the tests take hours. Bounds checks cover the cells.
  get_target_property(sources cttk_kernels SOURCES)
  set_target_properties(cttk_kernels PROPERTIES UNITY_BUILD OFF)
  set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS
    "-O1;-fno-sanitize=null,alignment,pointer-overflow,object-size;-fno-sanitize-address-use-after-scope")
endif()
