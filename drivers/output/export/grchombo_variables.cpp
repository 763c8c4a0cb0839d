#include "drivers/output/export/grchombo_variables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/parallel/errors.hpp"
#include "drivers/free_data/stars/column_names.hpp"
#include "drivers/output/export/sampler.hpp"

namespace cttk {
namespace {

struct Definition {
  std::string name;
  std::string formula;
  Parity parity = even_parity;
};

// A_ij = chi (K_ij - g_ij K / 3). Those without a formula are the last of grchombo_columns.
std::vector<Definition> ccz4_definitions(const SolutionHeader& header) {
  std::vector<Definition> all{{"chi", ""}};
  for (const auto [i, j] : tensor_axes)
    all.push_back({fmt::format("h{}{}", i + 1, j + 1), "", tensor_parity(i, j)});
  all.push_back({"K", "K"});
  for (const auto [i, j] : tensor_axes) {
    all.push_back({fmt::format("A{}{}", i + 1, j + 1), fmt::format("chi * Abar{}{} / psi^2", i + 1, j + 1),
                   tensor_parity(i, j)});
  }
  const auto add_vector = [&](const char* name, const char* formula) {
    for (int i = 0; i < 3; ++i) all.push_back({fmt::format("{}{}", name, i + 1), formula, vector_parity(i)});
  };
  all.push_back({"Theta", "0"});
  add_vector("Gamma", "");
  all.push_back({"lapse", "lapse"});
  for (int i = 0; i < 3; ++i) {
    all.push_back({fmt::format("shift{}", i + 1), header.stars.empty() ? "0" : shift_column_names[i],
                   vector_parity(i)});
  }
  add_vector("B", "0");
  return all;
}

// The names that a formula may use.
class Vocabulary {
 public:
  explicit Vocabulary(const SolutionHeader& header) {
    for (const char* name : {"psi", "K"}) add_column(name, even_parity);
    for (const char* tensor : {"g", "Abar"}) {
      for (const auto [i, j] : tensor_axes)
        add_column(fmt::format("{}{}{}", tensor, i + 1, j + 1), tensor_parity(i, j));
    }
    add_column("rho", even_parity);
    for (int i = 0; i < 3; ++i) add_column(std::string("S") + "xyz"[i], vector_parity(i));
    add_column("lapse", even_parity);
    for (const std::string& scalar : header.scalars) {
      for (const std::string& name : {stored_value_name(scalar), stored_momentum_name(scalar)}) {
        add_column(name, header.parity(name));
      }
    }
    for (const auto& [name, parity] : star_columns(header)) add_column(name, parity);

    for (const Definition& definition : ccz4_definitions(header)) {
      if (definition.formula.empty())
        add_column(definition.name, definition.parity);
      else
        abbreviate(definition);
    }
    // A field called chi, say, stays field_chi.
    for (const std::string& scalar : header.scalars)
      abbreviate_field(header, scalar, stored_value_name(scalar));
    if (header.scalars.size() == 1) {
      abbreviate_field(header, "phi", stored_value_name(header.scalars[0]));
      abbreviate_field(header, "Pi", stored_momentum_name(header.scalars[0]));
    }
    for (const auto& parameter : header.parameters) {
      if (parities_.count(parameter.first) == 0) scope_.parameters.insert(parameter);
    }
  }

  std::string short_name(const std::string& scalar) const {
    const auto found = scope_.abbreviations.find(scalar);
    return found != scope_.abbreviations.end() && found->second == stored_value_name(scalar)
               ? scalar
               : stored_value_name(scalar);
  }

  GrchomboVariable compile(const std::string& name, const std::string& text) const {
    const Formula formula(text, columns_, scope_);
    const auto known = parities_.find(text);
    return {name, formula, known != parities_.end() ? known->second : observed_parity(formula)};
  }

 private:
  void add_column(const std::string& name, const Parity& parity) {
    columns_.push_back(name);
    parities_.emplace(name, parity);
  }

  void abbreviate(const Definition& definition) {
    if (parities_.emplace(definition.name, definition.parity).second)
      scope_.abbreviations[definition.name] = definition.formula;
  }

  void abbreviate_field(const SolutionHeader& header, const std::string& name, const std::string& field) {
    abbreviate({name, field, header.parity(field)});
  }

  // Evaluates at arbitrary values, and at their three mirror images.
  Parity observed_parity(const Formula& formula) const {
    std::vector<std::array<double, 4>> values(columns_.size());
    std::vector<const double*> pointers;
    for (std::size_t c = 0; c < columns_.size(); ++c) {
      const double value = 1 / std::sqrt(2.0 + static_cast<double>(c));
      const Parity& parity = parities_.at(columns_[c]);
      values[c] = {parity[0] * value, parity[1] * value, parity[2] * value, value};
      pointers.push_back(values[c].data());
    }
    std::array<double, 4> results{};
    formula.evaluate(pointers, results.size(), results.data());
    const auto sign = [&](int axis) { return results[axis] * results[3] < 0 ? -1 : 1; };
    return {sign(0), sign(1), sign(2)};
  }

  std::vector<std::string> columns_;
  std::map<std::string, Parity> parities_;
  FormulaScope scope_;
};

std::string trimmed(const std::string& text) {
  const auto first = text.find_first_not_of(" \t");
  return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(" \t") + 1 - first);
}

std::vector<std::string> default_entries(const SolutionHeader& header, const Vocabulary& vocabulary) {
  if (header.scalars.size() == 1) return {"ccz4", "phi", "Pi"};
  std::vector<std::string> entries{"ccz4"};
  for (const std::string& scalar : header.scalars) {
    entries.insert(entries.end(), {vocabulary.short_name(scalar), stored_momentum_name(scalar)});
  }
  return entries;
}

}  // namespace

std::vector<GrchomboVariable> grchombo_variables(const SolutionHeader& header,
                                                 const std::vector<std::string>& entries) {
  const Vocabulary vocabulary(header);
  std::vector<GrchomboVariable> variables;
  const auto add = [&](const std::string& name, const std::string& text) {
    if (name.empty() || name.find_first_of(" \t\r\n#") != std::string::npos) {
      throw BadInput("the variable '" + name + "' needs a name of one word");
    }
    if (std::any_of(variables.begin(), variables.end(),
                    [&](const auto& other) { return other.name == name; })) {
      throw BadInput("the variable " + name + " is listed twice");
    }
    try {
      variables.push_back(vocabulary.compile(name, text));
    } catch (const BadInput& error) {
      const std::string hint =
          name == text ? fmt::format(" (write {0}=FORMULA to define it, or {0}=0)", name) : "";
      throw BadInput(fmt::format("the variable {}{}: {}", name, hint, error.what()));
    }
  };

  for (const std::string& entry : entries.empty() ? default_entries(header, vocabulary) : entries) {
    const auto equals = entry.find('=');
    const std::string name = trimmed(entry.substr(0, equals));
    if (equals != std::string::npos) {
      add(name, trimmed(entry.substr(equals + 1)));
    } else if (name == "ccz4") {
      for (const Definition& definition : ccz4_definitions(header)) add(definition.name, definition.name);
    } else {
      add(name, name);
    }
  }
  return variables;
}

}  // namespace cttk
