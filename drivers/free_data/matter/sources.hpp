#pragma once

#include "core/mesh/mesh.hpp"
#include "kernels/physics/variables.hpp"

namespace cttk {

// What all kinds of matter add up to: the terms of MatterTerms. A term takes memory only once a kind asks for
// it.
//
// The ctt method rescales matter so that the momentum constraint does not contain psi: a scalar field's Pi by
// psi^-6, any other density by psi^-8. A kind asks for a term by its role, and need not know.
class Sources {
 public:
  Sources(const Mesh& mesh, double G, bool rescaled);

  // The energy density that is a scalar field's potential, its Pi^2 / 2, or anything else's.
  const MeshField<double>& potential_energy() { return stored(rho_0_, "rho_0", 1); }
  const MeshField<double>& kinetic_energy() {
    return rescaled_ ? stored(rho_12_, "rho_12", 1) : potential_energy();
  }
  const MeshField<double>& other_energy() {
    return rescaled_ ? stored(rho_8_, "rho_8", 1) : potential_energy();
  }
  // (grad phi)^2 / 2, in the flat metric.
  const MeshField<double>& gradient_energy() { return stored(rho_4_, "rho_4", 1); }

  // The momentum density, with its index down or in the orthonormal frame.
  const MeshField<double>& momentum() { return stored(S_, "S", 3); }
  const MeshField<double>& orthonormal_momentum() { return rescaled_ ? momentum() : stored(S_2_, "S_2", 3); }

  MatterTerms terms(int level) const;

  // The only part of rho that can be negative in the cttk and hybrid methods.
  const MeshField<double>& psi_independent_energy() const { return rho_0_; }

 private:
  const MeshField<double>& stored(MeshField<double>& term, const char* label, int components);

  const Mesh* mesh_;
  double G_;
  bool rescaled_;
  MeshField<double> rho_0_, rho_4_, rho_8_, rho_12_, S_, S_2_;
};

}  // namespace cttk
