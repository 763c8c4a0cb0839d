#pragma once

#include "drivers/formula/formula.hpp"
#include "drivers/input/profiles/profile.hpp"

namespace cttk {

// Arrays, checkpoints and random fields by name: the profiles that no formula can spell out.
using NamedData = std::map<std::string, std::shared_ptr<const Profile>>;

// A formula of some fields, of position, and of named data.
struct FormulaOfPosition {
  Formula formula;  // its variables: the fields, then x, y, z, r, then the data
  std::vector<std::shared_ptr<const Profile>> data{};  // only those that it uses

  bool uses_coordinates() const;
  bool depends_on_position() const { return uses_coordinates() || !data.empty(); }

  // fields[f][n] is field f at point n.
  void evaluate(const std::vector<const double*>& fields, const PointGrid& points, double* results) const;

  // The same with the data's values given, too: the audits try them with other signs and from other places.
  void combine(std::vector<const double*> fields, const std::vector<const double*>& data_values,
               const PointGrid& points, double* results) const;
};

// Throws BadInput if it does not parse.
FormulaOfPosition formula_of_position(const std::string& text, std::vector<std::string> fields,
                                      const FormulaScope& scope, const NamedData& data);

}  // namespace cttk
