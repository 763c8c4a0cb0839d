#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace cttk {

// What a formula may name besides its variables, pi and the built-in functions.
struct FormulaScope {
  std::map<std::string, double> parameters;
  std::map<std::string, std::function<double(double)>> tables;
};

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

 private:
  struct Parsed;
  std::shared_ptr<const Parsed> parsed_;
};

}  // namespace cttk
