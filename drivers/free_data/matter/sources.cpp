#include "drivers/free_data/matter/sources.hpp"

#include "core/field/reductions.hpp"

namespace cttk {

Sources::Sources(const Mesh& mesh, double G, MatterScaling scaling, bool psi_is_one)
    : mesh_(&mesh), G_(G), scaling_(scaling), psi_is_one_(psi_is_one) {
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
          rescaled(),
          scaling_ == MatterScaling::about_guess};
}

bool Sources::has_negative_terms() const {
  for (const MeshField<double>* term : {&rho_0_, &rho_4_, &rho_8_, &rho_12_})
    if (!(*term)[0].is_uniform() && least(*mesh_, *term).value < 0) return true;
  return false;
}

}  // namespace cttk
