#pragma once

#include <optional>
#include <string_view>

namespace cttk {

// A number as C, Fortran (1.0D-3) or Mathematica (1.0*^-3, 1.5`20, 1/10) writes it, in any locale.
// NaN and infinity count as numbers.
std::optional<double> parse_number(std::string_view text);

}  // namespace cttk
