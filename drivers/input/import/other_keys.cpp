#include "drivers/input/import/other_keys.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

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

std::string for_comment(const std::string& text) {
  std::string comment = excerpt(text);
  std::replace_if(
      comment.begin(), comment.end(), [](unsigned char c) { return c < 0x20 || c == 0x7F; }, ' ');
  return comment;
}

std::string list_keys_without_effect(ChomboParameters& file) {
  std::string text;
  for (const KeyGroup& group : keys_without_effect()) {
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
      text += fmt::format("# No effect, since it is not a number: {} = {}\n", for_comment(key),
                          for_comment(given));
      continue;
    }
    if (names.size() + words.size() > max_parameters) {
      file.refuse(key, fmt::format("more parameters than the limit of {}", max_parameters));
      break;
    }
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
