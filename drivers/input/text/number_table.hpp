// Columns of numbers as spreadsheets, gnuplot, NumPy, Fortran and Mathematica write them.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cttk {

struct NumberTable {
  std::string file;
  std::size_t columns = 0;
  std::vector<std::string> names;                 // from the header; empty without one
  std::vector<double> values;                     // row by row
  std::vector<std::size_t> lines;                 // where each row is in the file
  std::map<std::size_t, std::string> objections;  // by column: the message for its first text
  std::vector<std::size_t> filled_columns;        // those with a number in some row

  std::size_t rows() const { return lines.size(); }

  // A name in other capitals matches if none matches exactly.
  std::optional<std::size_t> find_column(const std::string& name) const;

  // Throws BadInput, with the line, at text, a NaN or an infinity.
  std::vector<double> finite_column(std::size_t column) const;
};

// `text` is decoded already. Throws BadInput with the file and the line.
NumberTable parse_number_table(std::string_view text, const std::string& file);

// The same for a file that should have one value in each row, so that "0,25" is a number and not two.
// Nothing if it is not such a file.
std::optional<NumberTable> parse_single_column(std::string_view text, const std::string& file);

}  // namespace cttk
