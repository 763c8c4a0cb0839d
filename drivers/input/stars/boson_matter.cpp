#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "drivers/free_data/stars/equilibrium/boson_stars.hpp"
#include "drivers/input/stars/star_matter.hpp"

namespace cttk::input {
namespace {

using Columns = std::vector<std::vector<double>>;

const ComplexInput* complex_field(const MatterInput& matter, const std::string& name) {
  const auto named = [&](const ComplexInput& field) { return field.name == name; };
  const auto found = std::find_if(matter.complex_fields.begin(), matter.complex_fields.end(), named);
  return found == matter.complex_fields.end() ? nullptr : &*found;
}

// The scalars' values where only this field is not zero, and has these squared moduli.
Columns alone(std::size_t scalars, const ComplexInput& field, const std::vector<double>& s, double phase) {
  Columns columns(scalars, std::vector<double>(s.size()));
  for (std::size_t n = 0; n < s.size(); ++n) {
    columns[field.real][n] = std::sqrt(s[n]) * std::cos(phase);
    columns[field.imaginary][n] = std::sqrt(s[n]) * std::sin(phase);
  }
  return columns;
}

std::vector<double> potential_of(const PotentialInput& potential, const Columns& columns) {
  std::vector<const double*> fields;
  for (const std::vector<double>& column : columns) fields.push_back(column.data());
  std::vector<double> V(columns[0].size());
  potential.evaluate(fields, {{std::vector<double>(V.size()), {0.0}, {0.0}}}, V.data());
  return V;
}

// At large moduli, where neither rounding nor a mass term hides the rest.
bool depends_on_phase(const MatterInput& matter, const ComplexInput& field) {
  std::vector<double> s{0.7, 0.03, 1e-3};
  for (double& value : s) value /= matter.newton_constant;
  const auto at = [&](double phase) {
    return potential_of(matter.potential.value(), alone(matter.scalars.size(), field, s, phase));
  };
  const std::vector<double> real = at(0);
  for (const double phase : {0.7, 1.9, 4.0}) {
    const std::vector<double> turned = at(phase);
    for (std::size_t n = 0; n < s.size(); ++n)
      if (std::abs(turned[n] - real[n]) > 1e-7 * (std::abs(real[n]) + std::abs(real.back()))) return true;
  }
  return false;
}

}  // namespace

std::optional<StarMatter> read_boson_matter(const Section& star, const MatterInput& matter) {
  for (const char* key : {"central_amplitude", "phase", "antistar"}) star.find(key);
  const Entry entry = star.get("field", std::string("phi"));
  const std::optional<std::string> name = entry.text();
  if (!name) return std::nullopt;
  const ComplexInput* field = complex_field(matter, *name);
  const auto is_real = [&](const ScalarInput& scalar) { return scalar.name == *name; };
  if (field == nullptr) {
    entry.refuse(fmt::format("'{}' cannot name a field: use letters, digits and _", *name));
  } else if (std::any_of(matter.scalars.begin(), matter.scalars.end(), is_real)) {
    entry.refuse(fmt::format("'{}' is a real field, but a boson star needs a complex one", *name));
  } else if (matter.scalars[field->real].phantom) {
    entry.refuse("a boson star cannot be made of a phantom field");
  } else if (!matter.potential) {
    star.refuse(fmt::format("a boson star needs a matter.potential, such as \"0.5 * {}_abs2\"", *name));
  } else if (matter.potential->depends_on_position()) {
    star.refuse("a boson star needs a matter.potential that does not depend on position");
  } else if (depends_on_phase(matter, *field)) {
    star.refuse(
        fmt::format("a boson star needs a matter.potential of the modulus alone, {}_abs2, but this one "
                    "depends on the phase",
                    *name));
  } else {
    const PotentialFunction V = [potential = *matter.potential, scalars = matter.scalars.size(),
                                 field = *field](const std::vector<double>& s) {
      return potential_of(potential, alone(scalars, field, s, 0));
    };
    return StarMatter{*name, *name, [V, G = matter.newton_constant](const WantedStar& wanted) {
                        return boson_stars(V, G, wanted);
                      }};
  }
  return std::nullopt;
}

void warn_of_driven_fields(const Section& star, const std::string& field, double amplitude,
                           const MatterInput& matter) {
  const ComplexInput& own = *complex_field(matter, field);
  for (int other = 0; other < static_cast<int>(matter.scalars.size()); ++other) {
    if (other == own.real || other == own.imaginary) continue;
    Columns columns = alone(matter.scalars.size(), own, std::vector(3, amplitude * amplitude), 0);
    columns[other] = {0, 1e-3 * amplitude, -1e-3 * amplitude};
    const std::vector<double> V = potential_of(matter.potential.value(), columns);
    if (!(std::abs(V[1] - V[2]) > 1e-8 * std::abs(V[0]))) continue;
    star.warn(
        fmt::format("this star is not in equilibrium: through the potential it drives the field {}, "
                    "which its equations take to be zero",
                    matter.scalars[other].name));
  }
}

}  // namespace cttk::input
