#include "drivers/free_data/matter/sources.hpp"

namespace cttk {

Sources::Sources(const Mesh& mesh, double G, bool rescaled) : mesh_(&mesh), G_(G), rescaled_(rescaled) {
  rho_0_ = rho_4_ = rho_8_ = rho_12_ = S_ = S_2_ = mesh.uniform(0);
}

const MeshField<double>& Sources::stored(MeshField<double>& term, const char* label, int components) {
  if (term[0].is_uniform()) term = mesh_->field(label, components);
  return term;
}

MatterTerms Sources::terms(int l) const {
  return {rho_0_[l].cells(),
          rho_4_[l].cells(),
          rho_8_[l].cells(),
          rho_12_[l].cells(),
          S_[l].cells(),
          S_2_[l].cells(),
          G_,
          rescaled_};
}

}  // namespace cttk
