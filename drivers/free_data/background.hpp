#pragma once

#include "drivers/free_data/discretisation.hpp"
#include "kernels/physics/punctures.hpp"

namespace cttk {

// The punctures' closed-form parts of psi and Abar, on the mesh.
struct Background {
  std::vector<Puncture> punctures;  // with their mirror images
  MeshField<double> psi;
  MeshField<double> Abar;

  explicit Background(const Mesh& mesh) : psi(mesh.uniform(0)), Abar(psi) {}

  void place(const Discretisation& grid, const std::vector<Puncture>& holes) {
    if (holes.empty()) return;
    if (punctures.empty()) {
      psi = grid.mesh().field("puncture_psi");
      Abar = grid.mesh().field("bowen_york", 6);
    }
    punctures = holes;
    for (int l = 0; l < grid.levels(); ++l)
      store_puncture_fields(grid.cells(l), holes.data(), static_cast<int>(holes.size()), psi[l].cells(),
                            Abar[l].cells());
  }
};

}  // namespace cttk
