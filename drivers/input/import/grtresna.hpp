// From a GRTresna parameter file to the run file that means the same. docs/grtresna.md lists the keys.
#pragma once

#include <filesystem>
#include <string>

namespace cttk {

// Returns the run file, with comments. Throws one BadInput that names every mistake.
std::string import_grtresna(const std::filesystem::path& path);

// The same from decoded text. Messages call it `name`, and its relative paths start at `folder`.
std::string translate_grtresna(const std::string& text, const std::string& name,
                               const std::filesystem::path& folder);

}  // namespace cttk
