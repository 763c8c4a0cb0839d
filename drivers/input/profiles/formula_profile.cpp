#include "drivers/input/profiles/formula_profile.hpp"

namespace cttk {
namespace {

class FormulaProfile final : public Profile {
 public:
  explicit FormulaProfile(Formula formula) : formula_(std::move(formula)) {}

  void fill(const PointGrid& points, double* values) const override {
    formula_.evaluate_on_grid(points.axes, values);
  }
  std::optional<double> constant() const override { return formula_.constant(); }
  bool is_pointwise() const override { return true; }

 private:
  Formula formula_;
};

class FormulaWithData final : public Profile {
 public:
  explicit FormulaWithData(FormulaOfPosition formula) : formula_(std::move(formula)) {}

  void fill(const PointGrid& points, double* values) const override { formula_.evaluate({}, points, values); }
  const FormulaOfPosition& formula() const { return formula_; }

 private:
  FormulaOfPosition formula_;
};

}  // namespace

std::shared_ptr<const Profile> formula_profile(const std::string& text, const FormulaScope& scope,
                                               const NamedData& data) {
  if (data.count(text) > 0) return data.at(text);
  if (!data.empty()) {
    FormulaOfPosition formula = formula_of_position(text, {}, scope, data);
    if (!formula.data.empty()) return std::make_shared<FormulaWithData>(std::move(formula));
  }
  FormulaScope with_radius = scope;
  with_radius.abbreviations["r"] = "sqrt(x^2 + y^2 + z^2)";
  return std::make_shared<FormulaProfile>(Formula(text, {"x", "y", "z"}, with_radius));
}

const FormulaOfPosition* formula_with_data(const Profile& profile) {
  const auto* mixed = dynamic_cast<const FormulaWithData*>(&profile);
  return mixed != nullptr ? &mixed->formula() : nullptr;
}

}  // namespace cttk
