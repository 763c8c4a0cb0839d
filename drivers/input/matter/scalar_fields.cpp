#include <fmt/format.h>

#include "drivers/input/matter/kinds.hpp"

namespace cttk::input {
namespace {

// A field's name must be its own both in formulas and among the columns of `cttk sample`.
class FieldNames {
 public:
  void claim(const Entry& entry, const std::string& name) {
    if (!check_new_name(entry, name)) return;
    for (const std::string& column : {name, "Pi_" + name}) {
      if (taken_.insert(column).second) continue;
      entry.refuse(fmt::format(
          "'{}' already names another field, or a column of `cttk sample`; choose another name", column));
      return;
    }
  }

 private:
  std::set<std::string> taken_{"psi", "K",   "gxx", "gxy", "gxz", "gyy", "gyz", "gzz", "kxx",  "kxy",
                               "kxz", "kyy", "kyz", "kzz", "rho", "Sx",  "Sy",  "Sz",  "lapse"};
};

void read_potential(const Entry& entry, MatterInput& input) {
  const std::optional<std::string> text = entry.formula_text();
  if (!text) return;
  std::vector<std::string> variables;
  for (const ScalarInput& scalar : input.scalars) variables.push_back(scalar.name);
  FormulaScope scope = entry.context().scope_of_position();
  for (const ComplexInput& field : input.complex_fields) {
    scope.abbreviations[field.name + "_abs2"] = fmt::format("{0}_re^2 + {0}_im^2", field.name);
  }
  entry.context().report.attempt(entry.origin(), [&] {
    input.potential = PotentialInput{formula_of_position(*text, variables, scope, entry.context().named_data),
                                     entry.origin()};
  });
}

}  // namespace

void read_scalar_fields(const Section& matter, const ProfileReader& profile, MatterInput& input) {
  FieldNames names;
  const auto add = [&](const Section& field, const std::string& name, const char* value,
                       const char* momentum) {
    input.scalars.push_back(
        {name, profile(field.get(value, std::int64_t{0})), profile(field.get(momentum, std::int64_t{0}))});
    input.scalars.back().phantom = field.find("phantom").flag().value_or(false);
    return static_cast<int>(input.scalars.size()) - 1;
  };
  for (const Entry& entry : Section(matter.find("fields")).members()) {
    names.claim(entry, entry.key());
    add(Section(entry), entry.key(), "value", "momentum");
  }
  for (const Entry& entry : Section(matter.find("complex_fields")).members()) {
    const std::string& name = entry.key();
    const std::size_t earlier = entry.context().report.mistakes();
    for (const char* part : {"_re", "_im", "_abs2"}) {
      if (entry.context().report.mistakes() == earlier) names.claim(entry, name + part);
    }
    const Section field(entry);
    input.complex_fields.push_back({name, add(field, name + "_re", "real", "momentum_real"),
                                    add(field, name + "_im", "imaginary", "momentum_imaginary")});
  }
  read_potential(matter.find("potential"), input);
}

}  // namespace cttk::input
