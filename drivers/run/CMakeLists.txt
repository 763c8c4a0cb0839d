cttk_library(cttk_solver COLD UNITY
  SOURCES
    check_solution.cpp coarse_guess.cpp measures.cpp mirrored_guess.cpp momentum_balance.cpp net_momentum.cpp
    solve_run.cpp summary.cpp target_masses.cpp
    convergence/study.cpp convergence/study_output.cpp
    files/checkpoint.cpp files/field_writer.cpp files/horizon_masses.cpp files/result_folder.cpp
    files/solution_output.cpp
    meshing/host_memory.cpp meshing/memory.cpp meshing/mesh_plan.cpp meshing/mesh_report.cpp
    meshing/source_tracker.cpp
  LINK cttk_diagnostics cttk_horizons nlohmann_json::nlohmann_json)
