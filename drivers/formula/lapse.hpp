#pragma once

#include "drivers/formula/formula.hpp"

namespace cttk {

// Its variables are psi, x, y, z, r and psi_bare, which is psi without its regular correction.
// A parameter named psi_bare keeps its meaning.
inline Formula lapse_formula(const std::string& text, const std::map<std::string, double>& parameters) {
  return {text,
          {"psi", "x", "y", "z", "r", parameters.count("psi_bare") > 0 ? "psi" : "psi_bare"},
          {parameters, {}, {}}};
}

}  // namespace cttk
