#include "drivers/input/import/chombo/other_keys.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <sstream>

#include "drivers/input/run_file.hpp"
#include "drivers/input/text/text_file.hpp"

namespace cttk::grtresna {
namespace {

struct KeyGroup {
  const char* reason;
  std::vector<const char*> keys;
};

// GRTresna's examples spell three keys in ways that it does not read either; both spellings are here.
std::vector<KeyGroup> keys_without_effect() {
  return {
      {"results go to the folder after -o, and `cttk export --format grchombo` writes the checkpoint",
       {"output_path", "output_filename"}},
      {"progress goes to the terminal and to history.csv",
       {"pout_path", "verbosity", "error_filename", "write_diagnostics", "diagnostic_interval"}},
      {"blocks are sized, placed and shared among the ranks automatically",
       {"refine_threshold", "fill_ratio", "buffer_size", "block_factor", "max_grid_size"}},
      {"the boundary conditions follow from domain.boundary alone",
       {"Vi_extrapolated_at_boundary", "extrapolation_order"}},
      {"zero modes are always projected out", {"deactivate_zero_mode"}},
      {"there is no inner linear solver; see solver.tolerance",
       {"iter_tolerance", "max_iterations", "max_iter", "numMGIterations", "numMGIter", "numMGsmooth",
        "numMGSmooth", "preCondSolverDepth", "coefficient_average_type", "alpha", "beta"}},
  };
}

std::vector<KeyGroup> predecessors_keys_without_effect() {
  return {
      {"the predecessor's inner solver and output; see solver.tolerance",
       {"tolerance", "hang", "num_mg", "use_dpsi_norm0_limit", "filename_base"}},
      {"the faces that are not periodic or reflective are open", {"bc_lo", "bc_hi", "bc_value"}},
      {"the field is not windowed",
       {"use_window_function", "window_slope", "window_radius", "window_amplitude"}},
      {"the method follows from the box", {"include_A2"}},
  };
}

std::string free_name(std::string name, std::set<std::string>& names) {
  name = name.substr(0, max_name_length - 8);
  for (char& c : name) {
    const bool plain = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
    if (!plain) c = '_';
  }
  if (name.empty() || (name[0] >= '0' && name[0] <= '9')) name.insert(0, "_");
  std::string candidate = name;
  for (int n = 1; !objection_to_name(candidate).empty() || !names.insert(candidate).second; ++n) {
    candidate = fmt::format("{}_{}", name, n);
  }
  return candidate;
}

}  // namespace

void warn_unless(ChomboParameters& file, const std::string& key, double harmless, const std::string& cause) {
  const std::string given = file.word(key).value_or("");
  std::istringstream words(given);
  for (std::string word; words >> word;) {
    if (number_in(word) != harmless)
      return file.warn(key, "'" + excerpt(given) + "' has no effect: " + cause);
  }
}

std::string for_comment(const std::string& text) {
  std::string comment = excerpt(text);
  std::replace_if(
      comment.begin(), comment.end(), [](unsigned char c) { return c < 0x20 || c == 0x7F; }, ' ');
  return comment;
}

std::string list_keys_without_effect(ChomboParameters& file, Dialect dialect) {
  std::vector<KeyGroup> groups = keys_without_effect();
  for (const auto& [key, usual] : {std::pair{"alpha", 1}, {"beta", -1}})
    warn_unless(file, key, usual, "scales the elliptic operator, which is always the constraints' own here");
  if (dialect != Dialect::grtresna) {
    for (const KeyGroup& group : predecessors_keys_without_effect()) groups.push_back(group);
    for (const char* key : {"bc_lo", "bc_hi", "bc_value"})
      warn_unless(file, key, 0, "those faces are open here; see domain.boundary");
    warn_unless(file, "use_window_function", 0, "multiply the field by your window in the run file");
    warn_unless(file, "include_A2", 0, "the method follows from the box; see solver.method");
  }
  std::string text;
  for (const KeyGroup& group : groups) {
    std::vector<const char*> present;
    for (const char* key : group.keys) {
      if (file.word(key)) present.push_back(key);
    }
    if (!present.empty())
      text += fmt::format("# No effect: {}\n#   ({})\n", fmt::join(present, ", "), group.reason);
  }
  return text;
}

std::string users_parameters(ChomboParameters& file, std::set<std::string> names) {
  std::string text;
  for (const auto& [key, words, line, taken] : file.not_taken()) {
    if (key == "FILE") file.refuse(key, "included files are not followed; paste that file in");
    const std::string given = fmt::format("{}", fmt::join(words, " "));
    if (words.empty() || !std::all_of(words.begin(), words.end(), number_in)) {
      if (given.find(',') != std::string::npos &&
          given.find_first_not_of("0123456789,+-eE ") == std::string::npos) {
        file.refuse(key, "'" + excerpt(given) + "' seems to have a decimal comma; write a point");
      }
      file.warn(key, "'" + excerpt(given) + "' has no effect: the key is unknown, and this is not a number");
      text += fmt::format("# No effect, since it is not a number: {} = {}\n", for_comment(key),
                          for_comment(given));
      continue;
    }
    if (names.size() + words.size() > max_parameters) {
      file.refuse(key, fmt::format("more parameters than the limit of {}", max_parameters));
      break;
    }
    file.warn(key, "'" + excerpt(given) +
                       "' has no effect: the solver's own example does not use this key. It is kept in "
                       "[parameters]; write the formula that your copy has compiled in");
    for (std::size_t n = 0; n < words.size(); ++n) {
      const std::string part = words.size() == 3 ? std::string{"xyz"[n]} : std::to_string(n);
      const std::string name = free_name(words.size() == 1 ? key : fmt::format("{}_{}", key, part), names);
      text += fmt::format("{} = {}{}\n", name, input::toml_number(*number_in(words[n])),
                          name == key ? "" : "  # " + for_comment(key));
    }
  }
  return text;
}

}  // namespace cttk::grtresna
