// From another solver's parameter file to the run file that means the same. docs/grtresna.md and
// docs/einstein-toolkit.md list the keys.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace cttk {

struct Imported {
  std::string run_file;               // with comments
  std::vector<std::string> warnings;  // each names a key whose value could not be used as it was meant
};

// The text tells which solver it is for. Throws one BadInput that names every mistake.
Imported import_parameters(const std::filesystem::path& path);

// The same from decoded text. Messages call it `name`, and its relative paths start at `folder`.
Imported translate_parameters(const std::string& text, const std::string& name,
                              const std::filesystem::path& folder);

}  // namespace cttk
