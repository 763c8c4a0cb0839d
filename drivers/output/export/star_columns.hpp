// What a sample owes to the stars' radial profiles. Being no interpolants of the mesh, these columns are
// sharp at a surface and exactly zero outside it.
#pragma once

#include "drivers/free_data/stars/superposition.hpp"
#include "drivers/output/store/solution_header.hpp"

namespace cttk {

// Their names and parities: the fluid's if there is one, then the shift. None without stars.
std::vector<StoredField> star_columns(const SolutionHeader& header);

class StarSampler {
 public:
  explicit StarSampler(const SolutionHeader& header);

  // Writes the columns, and returns the stars' lapse.
  double evaluate(const Real3& x, double psi, const SymmetricTensor& metric, double* columns) const;

 private:
  Superposition stars_;
  bool scaled_, has_fluid_;
};

}  // namespace cttk
