#include "drivers/input/import/import.hpp"

#include "drivers/input/import/cactus/two_punctures.hpp"
#include "drivers/input/import/chombo/grtresna.hpp"
#include "drivers/input/text/text_file.hpp"

namespace cttk {
namespace {

// Cactus' keys are Thorn::name.
bool is_for_cactus(const std::string& text) {
  for (const std::string_view line : lines_of(text)) {
    if (line.substr(0, line.find_first_of("#=")).find("::") != std::string::npos &&
        line.substr(0, line.find('#')).find('=') != std::string::npos) {
      return true;
    }
  }
  return false;
}

}  // namespace

Draft import_parameters(const std::filesystem::path& path) {
  return translate_parameters(read_text_file(path, 4 * mebibyte), path.string(), path.parent_path());
}

Draft translate_parameters(const std::string& text, const std::string& name,
                           const std::filesystem::path& folder) {
  return is_for_cactus(text) ? cactus::translate(text, name) : grtresna::translate(text, name, folder);
}

}  // namespace cttk
