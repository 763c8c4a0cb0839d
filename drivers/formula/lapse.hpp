#pragma once

#include "drivers/formula/formula.hpp"

namespace cttk {

constexpr const char* star_lapse_name = "star_lapse";

// Its variables are psi, x, y, z, r and psi_bare, which is psi without its regular correction; and with
// stars, their own lapse. A parameter named psi_bare keeps its meaning.
inline Formula lapse_formula(const std::string& text, const std::map<std::string, double>& parameters,
                             bool with_stars) {
  return {text,
          {"psi", "x", "y", "z", "r", parameters.count("psi_bare") > 0 ? "psi" : "psi_bare",
           with_stars ? star_lapse_name : "psi"},
          {parameters, {}, {}}};
}

}  // namespace cttk
