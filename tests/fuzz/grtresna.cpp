#include "drivers/input/import/import.hpp"

#include "core/parallel/errors.hpp"
#include "drivers/input/settings/setting.hpp"
#include "drivers/input/text/text_file.hpp"
#include "tests/fuzz/target.hpp"

void cttk::fuzz(const std::string& bytes) {
  const std::string run_file =
      translate_parameters(decode_text(bytes, "params.txt"), "params.txt", ".").run_file;
  try {
    input::parse_toml(run_file, "imported.toml");
  } catch (const BadInput& error) {
    throw std::logic_error(error.what());
  }
}
