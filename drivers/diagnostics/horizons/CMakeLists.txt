cttk_library(cttk_horizons UNITY
  SOURCES bodies.cpp expansion.cpp harmonics.cpp horizon.cpp horizons_json.cpp killing_spin.cpp patches.cpp
          peaks.cpp relaxation.cpp search.cpp solution_horizons.cpp sphere_scan.cpp surface.cpp
  LINK cttk_export LAPACK::LAPACK nlohmann_json::nlohmann_json)
cttk_optimise(cttk_horizons -O3)
