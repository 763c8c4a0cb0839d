#pragma once

#include <optional>
#include <string_view>

namespace cttk {

// A number as C, Fortran (1.0D-3) or Mathematica (1.0*^-3, 1.5`20, 1/10) writes it, in any locale.
// NaN and infinity count as numbers.
std::optional<double> parse_number(std::string_view text);

// "0,25" and "9,8E-03"; also "1.234,5" and "1,234.5", where the last mark is the decimal one. Nothing for a
// text without a comma.
std::optional<double> parse_number_with_commas(std::string_view text);

// Whether this is a whole number such as "-12,345", with `mark` between its groups of three digits.
bool has_groups_of_thousands(std::string_view text, char mark);

}  // namespace cttk
