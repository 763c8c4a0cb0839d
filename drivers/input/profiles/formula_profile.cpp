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

 private:
  Formula formula_;
};

}  // namespace

std::shared_ptr<const Profile> formula_profile(const std::string& text, const FormulaScope& scope) {
  FormulaScope with_radius = scope;
  with_radius.abbreviations["r"] = "sqrt(x^2 + y^2 + z^2)";
  return std::make_shared<FormulaProfile>(Formula(text, {"x", "y", "z"}, with_radius));
}

}  // namespace cttk
