#include "drivers/cli/family_command.hpp"

#include <iostream>

#include "core/parallel/errors.hpp"
#include "drivers/input/stars/star_families.hpp"
#include "drivers/output/export/plot_launcher.hpp"
#include "drivers/output/store/atomic_file.hpp"

namespace cttk {

int list_families(const Arguments& arguments) {
  const StarFamilies listed = read_star_families(arguments.input, arguments.overrides);
  for (const std::string& warning : listed.warnings) std::cerr << "warning: " + warning + "\n";
  const std::string table = families_csv(listed.families);
  if (arguments.family_folder.empty()) {
    if (!(std::cout << table).flush()) throw std::runtime_error("cannot write to standard output");
    return 0;
  }
  std::error_code error;
  std::filesystem::create_directories(arguments.family_folder, error);
  if (error) throw BadInput("cannot make the folder " + arguments.family_folder + ": " + error.message());
  const std::filesystem::path file = std::filesystem::absolute(arguments.family_folder) / "family.csv";
  write_text_atomically(file, table);
  std::cout << file.string() << std::endl;
  return run_plot({file.string()});
}

}  // namespace cttk
