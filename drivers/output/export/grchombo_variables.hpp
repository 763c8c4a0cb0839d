// The components of a GRChombo checkpoint, as formulas.
#pragma once

#include "drivers/formula/formula.hpp"
#include "drivers/output/store/solution_header.hpp"

namespace cttk {

struct GrchomboVariable {
  std::string name;
  Formula formula;  // its variables are the grchombo_columns of a Sampler that gives Curvature::Abar
  Parity parity;
};

// `entries` is GrchomboOptions::variables. Throws BadInput for an unknown or repeated name.
std::vector<GrchomboVariable> grchombo_variables(const SolutionHeader& header,
                                                 const std::vector<std::string>& entries);

}  // namespace cttk
