// From another solver's parameter file to the run file that means the same. docs/grtresna.md and
// docs/einstein-toolkit.md list the keys.
#pragma once

#include <filesystem>

#include "drivers/input/starters/draft.hpp"

namespace cttk {

// The text tells which solver it is for. Throws one BadInput that names every mistake.
Draft import_parameters(const std::filesystem::path& path);

// The same from decoded text. Messages call it `name`, and its relative paths start at `folder`.
Draft translate_parameters(const std::string& text, const std::string& name,
                           const std::filesystem::path& folder);

}  // namespace cttk
