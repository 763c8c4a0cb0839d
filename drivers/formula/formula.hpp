#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace cttk {

constexpr std::size_t max_formula_length = 16384;
constexpr int max_formula_nesting = 100;
constexpr std::size_t max_name_length = 64;

// What a formula may name besides its variables, pi and the built-in functions.
struct FormulaScope {
  std::map<std::string, double> parameters;
  std::map<std::string, std::function<double(double)>> tables;
  std::map<std::string, std::string> abbreviations;  // each stands for a formula, as r does for sqrt(...)
};

// Why `name` cannot be given to a parameter, field or table; empty if it can.
std::string objection_to_name(const std::string& name);

// The name or number that starts at this position; empty if none does.
std::string word_at(const std::string& text, std::size_t position);

// The words in a text, whether or not it parses.
std::set<std::string> names_in(const std::string& text);

// A parsed formula. Cheap to copy, and safe to evaluate from many threads.
class Formula {
 public:
  // Throws BadInput, with the cause and the position, if the text does not parse or names something unknown.
  Formula(const std::string& text, const std::vector<std::string>& variables, const FormulaScope& scope);

  const std::string& text() const;
  bool uses(const std::string& variable) const;

  // columns[v][n] is variable v at point n; the column of an unused variable may be null.
  // Results may be NaN or infinite: the caller knows the place, and reports it.
  void evaluate(const std::vector<const double*>& columns, std::size_t count, double* results) const;

  // For a formula of three variables: at the points (axes[0][i], axes[1][j], axes[2][k]), i running fastest.
  // A part that depends on one or two of the axes is not computed again along the others.
  void evaluate_on_grid(const std::array<std::vector<double>, 3>& axes, double* results) const;

  // The value of a formula that uses none of its variables.
  std::optional<double> constant() const;

 private:
  struct Parsed;
  std::shared_ptr<const Parsed> parsed_;
};

}  // namespace cttk
