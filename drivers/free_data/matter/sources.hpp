#pragma once

#include "core/mesh/mesh.hpp"
#include "drivers/input/run_file.hpp"
#include "kernels/physics/variables.hpp"

namespace cttk {

// What all kinds of matter add up to: the terms of MatterTerms. A term takes memory only once a kind asks for
// it. A kind asks for a term by its role, and need not know how the matter is scaled.
class Sources {
 public:
  // Where psi is 1 for good, the gradient energy needs no field of its own.
  Sources(const Mesh& mesh, double G, MatterScaling scaling = MatterScaling::kept, bool psi_is_one = false);

  bool rescaled() const { return scaling_ != MatterScaling::kept; }

  // The energy density that is a scalar field's potential, its Pi^2 / 2, or anything else's.
  const MeshField<double>& potential_energy() { return stored(rho_0_, "rho_0", 1); }
  const MeshField<double>& kinetic_energy() {
    return rescaled() ? stored(rho_12_, "rho_12", 1) : potential_energy();
  }
  const MeshField<double>& other_energy() {
    return rescaled() ? stored(rho_8_, "rho_8", 1) : potential_energy();
  }
  // (grad phi)^2 / 2, in the conformal metric.
  const MeshField<double>& gradient_energy() {
    return psi_is_one_ ? potential_energy() : stored(rho_4_, "rho_4", 1);
  }

  // The momentum density, with its index down or in the orthonormal frame.
  const MeshField<double>& momentum() { return stored(S_, "S", 3); }
  const MeshField<double>& orthonormal_momentum() {
    return scaling_ == MatterScaling::conformal ? momentum() : stored(S_2_, "S_2", 3);
  }

  MatterTerms terms(int level) const;

  // Whether rho can be negative for some psi. Collective.
  bool has_negative_terms() const;

 private:
  const MeshField<double>& stored(MeshField<double>& term, const char* label, int components);

  const Mesh* mesh_;
  double G_;
  MatterScaling scaling_;
  bool psi_is_one_;
  MeshField<double> rho_0_, rho_4_, rho_8_, rho_12_, S_, S_2_;
};

}  // namespace cttk
